package loader

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/mapping"
)

const (
	// largeFile is the size from which a file must prove to be a whole pack
	// before it gets memory. For a smaller one that is not worth a second pass.
	largeFile = 64 << 20
	// readChunk bounds one read, which for some file systems is one copy that Go
	// can't preempt.
	readChunk = 256 << 10
)

// fromCopy reads and opens a file. Below largeFile it takes size as a hint only:
// a file may be growing, and some file systems report 0.
func fromCopy(file io.Reader, size int64) (*Pack, error) {
	if size >= largeFile {
		return fromLargeCopy(file, int(size))
	}
	var buffer bytes.Buffer
	buffer.Grow(int(max(size, 0) + bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(file, format.MaxPackBytes+1)); err != nil {
		return nil, err
	}
	return FromBytes(buffer.Bytes())
}

// fromLargeCopy keeps its copy outside the Go heap where it can. The collector
// would wait for the runtime to clear so much memory, and would then let the
// program's garbage grow by as much again.
func fromLargeCopy(file io.Reader, size int) (*Pack, error) {
	start, err := checkLarge(file, int64(size))
	if err != nil {
		return nil, err
	}
	file = io.MultiReader(bytes.NewReader(start), file)
	memory, err := mapping.Anonymous(size)
	if err != nil {
		data := make([]byte, size)
		if err := fill(data, file); err != nil {
			return nil, err
		}
		return FromBytes(data)
	}
	if err := fill(memory.Bytes(), file); err != nil {
		memory.Unmap()
		return nil, err
	}
	return fromMapping(memory)
}

// checkLarge judges a file's header and, if the file can be read twice, its
// checksum. It returns the bytes that it has taken from the reader.
func checkLarge(file io.Reader, size int64) (start []byte, err error) {
	if start, err = io.ReadAll(io.LimitReader(file, section.HeadBytes)); err != nil {
		return nil, err
	}
	head, err := section.ReadHead(start)
	if err != nil {
		return nil, err
	}
	if err := head.CheckLength(size); err != nil {
		return nil, err
	}
	if again, ok := file.(io.ReaderAt); ok {
		if err := head.CheckChecksum(io.NewSectionReader(again, int64(len(start)), size-int64(len(start)))); err != nil {
			return nil, err
		}
	}
	return start, head.CheckFeatures()
}

func fill(data []byte, file io.Reader) error {
	for chunk := range slices.Chunk(data, readChunk) {
		_, err := io.ReadFull(file, chunk)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return shrank(len(data))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

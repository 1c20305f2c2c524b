package loader

import (
	"bytes"
	"errors"
	"io"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/mapping"
)

const (
	// largeFile is the size from which a file must prove to be a whole pack
	// before it gets memory, and gets it outside the Go heap. A smaller one is
	// not worth a second pass, and too small to hold up the collector.
	largeFile = 8 << 20
	// readChunk bounds one read, which for some file systems is one copy that Go
	// can't preempt.
	readChunk = 256 << 10
)

// fromCopy reads and opens a file, once its header has passed. Below largeFile it
// takes size as a hint only: a file may be growing, and some file systems report 0.
func fromCopy(file io.Reader, size int64) (*Pack, error) {
	start, err := io.ReadAll(io.LimitReader(file, section.HeadBytes))
	if err != nil {
		return nil, err
	}
	head, err := section.ReadHead(start)
	if err != nil {
		return nil, err
	}
	whole := io.MultiReader(bytes.NewReader(start), file)
	if size >= largeFile {
		if err := checkLarge(head, file, size); err != nil {
			return nil, err
		}
		return fromLargeCopy(whole, int(size))
	}
	// Go can preempt make while it clears memory, but not Buffer.Grow.
	buffer := bytes.NewBuffer(make([]byte, 0, max(size, 0)+bytes.MinRead))
	if _, err := buffer.ReadFrom(chunkReader{io.LimitReader(whole, format.MaxPackBytes+1)}); err != nil {
		return nil, err
	}
	return FromBytes(buffer.Bytes())
}

// A chunkReader reads at most readChunk bytes at a time.
type chunkReader struct{ r io.Reader }

func (c chunkReader) Read(p []byte) (int, error) { return c.r.Read(p[:min(len(p), readChunk)]) }

// fromLargeCopy keeps its copy outside the Go heap where it can. The collector
// would wait for the runtime to clear so much memory, and would then let the
// program's garbage grow by as much again.
func fromLargeCopy(file io.Reader, size int) (*Pack, error) {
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

// checkLarge judges a file's length, its features and, if the file can be read
// twice, its checksum.
func checkLarge(head section.Head, file io.Reader, size int64) error {
	if err := head.CheckLength(size); err != nil {
		return err
	}
	if again, ok := file.(io.ReaderAt); ok {
		if err := head.CheckChecksum(io.NewSectionReader(again, section.HeadBytes, size-section.HeadBytes)); err != nil {
			return err
		}
	}
	return head.CheckFeatures()
}

func fill(data []byte, file io.Reader) error {
	_, err := io.ReadFull(chunkReader{file}, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return shrank(len(data))
	}
	return err
}

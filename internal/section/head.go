package section

import (
	"fmt"
	"io"

	"github.com/cespare/xxhash/v2"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
)

// HeadBytes is how much of a file's start [ReadHead] wants. It holds the header
// and, as the builder writes packs, the names of the features.
const HeadBytes = 4096

// checksumChunk bounds one call of xxhash. Go can't preempt its assembly, and a
// garbage collection would hold every other goroutine until the call returned.
const checksumChunk = 64 << 10

// A Head is a pack's header and the bytes around it. It can refuse a wrong file
// before the rest is read or fetched. Call its checks in the order that they have here.
type Head struct {
	Header
	start []byte
	at    int // the header's offset
}

// ReadHead checks the identifier and the version. It takes HeadBytes or more of
// a file, or all of a shorter one.
func ReadHead(start []byte) (Head, error) {
	start = flat.Aligned(start)
	header, at, err := findHeader(start)
	if err == nil && header.Version > format.Version {
		err = refuse(format.ErrNewer, at+versionOffset, fmt.Sprintf("a version up to %d", format.Version), fmt.Sprint(header.Version))
	}
	return Head{header, start, at}, err
}

// CheckLength compares the file's size with the header.
func (h Head) CheckLength(size int64) error {
	switch length := int64(h.Length); {
	case size < length:
		return refuse(format.ErrTruncated, int(min(size, format.MaxPackBytes)), fmt.Sprintf("%d bytes", length), fmt.Sprint(size))
	case size > length || size > format.MaxPackBytes:
		return refuse(format.ErrMalformed, h.at+lengthOffset, fmt.Sprintf("%d bytes", min(length, format.MaxPackBytes)), fmt.Sprint(size))
	}
	return nil
}

// CheckChecksum reads the rest of the file, which follows what ReadHead was
// given, and keeps none of it.
func (h Head) CheckChecksum(rest io.Reader) error {
	digest := digestOf(h.start, h.at)
	if _, err := io.CopyBuffer(digest, io.LimitReader(rest, format.MaxPackBytes), make([]byte, checksumChunk)); err != nil {
		return err
	}
	return h.checkSum(digest.Sum64())
}

func (h Head) checkSum(sum uint64) error {
	if sum != h.Checksum {
		return refuse(format.ErrChecksum, h.at, fmt.Sprintf("%016x", h.Checksum), fmt.Sprintf("%016x", sum))
	}
	return nil
}

// CheckFeatures refuses a pack that needs what this release lacks.
func (h Head) CheckFeatures() error {
	if h.Version == 0 {
		return refuse(format.ErrMalformed, h.at+versionOffset, "a version from 1", "0")
	}
	if unknown := h.Features &^ KnownFeatures; unknown != 0 {
		names := flat.NewReader(h.start, false).Root().String(featureNamesSlot, "feature_names")
		return refuse(format.ErrNewer, h.at+featuresOffset, "only known features", fmt.Sprintf("%.200q (bits %#x)", names, uint64(unknown)))
	}
	return nil
}

// checkHeader makes all of a Head's checks on a whole file.
func checkHeader(data []byte) error {
	head, err := ReadHead(data)
	if err != nil {
		return err
	}
	if err := head.CheckLength(int64(len(data))); err != nil {
		return err
	}
	if err := head.checkSum(digestOf(data, head.at).Sum64()); err != nil {
		return err
	}
	return head.CheckFeatures()
}

// digestOf hashes data without the checksum that starts the header.
func digestOf(data []byte, header int) *xxhash.Digest {
	digest := xxhash.New()
	for _, part := range [...][]byte{data[:header], data[header+featuresOffset:]} {
		for len(part) > 0 {
			n, _ := digest.Write(part[:min(len(part), checksumChunk)]) // A digest never fails.
			part = part[n:]
		}
	}
	return digest
}

package filewatch

import (
	"io"
	"io/fs"
	"os"

	"github.com/cespare/xxhash/v2"

	"github.com/triepack/triepack/internal/sys/regular"
)

// headSize is how much of a file each look reads. It covers most sources
// whole, and a pack's root table, which holds the checksum of all the rest.
const headSize = 64 << 10

// A stamp is what a look remembers of a file. Size, time and identity alone
// miss a quick overwrite, and build systems that give every file one date.
type stamp struct {
	info fs.FileInfo // nil if the file could not be read
	head uint64
}

func stampOf(path string) stamp {
	file, info, err := regular.Open(path)
	if err != nil {
		return stamp{}
	}
	defer file.Close()
	head := xxhash.New()
	if _, err := io.Copy(head, io.LimitReader(file, headSize)); err != nil {
		return stamp{}
	}
	return stamp{info: info, head: head.Sum64()}
}

func (s stamp) equal(other stamp) bool {
	if s.info == nil || other.info == nil {
		return s.info == nil && other.info == nil
	}
	return s.head == other.head &&
		s.info.Size() == other.info.Size() &&
		s.info.ModTime().Equal(other.info.ModTime()) &&
		os.SameFile(s.info, other.info)
}

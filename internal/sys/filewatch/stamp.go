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

func (s stamp) equal(other stamp) bool { return s.head == other.head && Unchanged(s.info, other.info) }

// Unchanged reports whether two results of a stat agree in identity, size and
// time. Nil stands for a missing file.
func Unchanged(before, after fs.FileInfo) bool {
	if before == nil || after == nil {
		return before == nil && after == nil
	}
	return os.SameFile(before, after) && before.Size() == after.Size() && before.ModTime().Equal(after.ModTime())
}

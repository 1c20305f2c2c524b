package live

import (
	"io"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// Part is a stretch of a text that one version of a pack scans.
type Part struct {
	Pack *scan.Pack
	Text io.Reader
	// Offset and Lines count the bytes and LFs before it.
	Offset, Lines int64

	// Whole is set if the part is all of a text, which Text then reads. Guard is
	// set with it, and must surround any use of Pack on another goroutine.
	Whole *input.Text
	Guard func(work func() error) error
}

// Positioned returns the part in a form for scans that report positions: adding
// its Offset and Lines to theirs gives those in the whole text.
func (p Part) Positioned() Part {
	if p.Offset > 0 {
		// A scan passes over one byte order mark. Let that be this one, and not
		// one that the text has here.
		p.Text, p.Offset = io.MultiReader(strings.NewReader(position.BOM), p.Text), p.Offset-int64(len(position.BOM))
	}
	return p
}

// Scan calls use for each part of text, with the version that is current for it.
func Scan(watcher *loader.Watcher, text io.Reader, use func(Part) error) error {
	var snapshot *loader.Snapshot
	segments := newSegments(text, func() bool { return watcher.Status().Generation > snapshot.Generation() })
	for more := true; more; more = segments.next() {
		snapshot = watcher.Acquire()
		err := use(Part{Pack: snapshot.Pack, Text: segments, Offset: segments.offset, Lines: segments.lines})
		snapshot.Release()
		if err != nil {
			return err
		}
	}
	return nil
}

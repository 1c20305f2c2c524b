package keys

import (
	"sync"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
)

// Clusters folds a whole text loosely, a cluster at a time. It serves keys and
// queries, and is the plain twin of the folder in scan/internal/loose.
type Clusters struct {
	// Cluster is the last one folded.
	Cluster

	loose *Loose
	text  []byte
	at    int

	afterSpace, mayGrow bool
}

// Clusters returns the clusters of a text.
func (l *Loose) Clusters(text []byte) Clusters { return Clusters{loose: l, text: text} }

// Next appends the next cluster that folds to anything, and reports whether there was one.
func (c *Clusters) Next(dst []byte) ([]byte, bool) {
	for before := len(dst); c.at < len(c.text); {
		r, size := utf8.DecodeRune(c.text[c.at:])
		c.Begin(r, c.at, c.at+size)
		c.at += size
		if r == utf8.RuneError && size == 1 {
			c.afterSpace = false
			return append(dst, Invalid), true
		}
		if c.loose.TakesMarks(r) {
			var complete bool
			c.at, complete = c.Gather(c.loose, c.text, c.at)
			c.mayGrow = !complete
		}
		if dst = c.Append(c.loose, dst, c.afterSpace); len(dst) > before {
			c.afterSpace = dst[len(dst)-1] == ' '
			return dst, true
		}
	}
	return dst, false
}

// MayGrow reports whether a cluster has met the end of the text while it could still take marks.
func (c *Clusters) MayGrow() bool { return c.mayGrow }

// Gather joins the characters from text[at] on, and passes over dropped ones. It
// returns where it stopped, and whether the cluster is complete whatever follows text.
func (c *Cluster) Gather(l *Loose, text []byte, at int) (stop int, complete bool) {
	// An endless run of marks is cut only once the cluster is too long for any match.
	for at-c.Start <= format.MaxMatchBytes {
		if at == len(text) {
			return at, false
		}
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		character := l.Character(r)
		if !character.IsDropped() && (!character.Combines() || !c.join(l, r, character, at+size)) {
			break
		}
		at += size
	}
	return at, true
}

// Append appends the folded text to dst, but may stop once dst is longer than limit.
func (l *Loose) Append(dst, text []byte, limit int) []byte {
	if folded, ok := l.FoldASCII(dst[len(dst):cap(dst)], text); ok {
		return dst[:len(dst)+len(folded)]
	}
	clusters := l.Clusters(text)
	for more := true; more && len(dst) <= limit; {
		dst, more = clusters.Next(dst)
	}
	return dst
}

// FoldASCII folds text into the start of buffer, if it is ASCII and fits.
func (l *Loose) FoldASCII(buffer, text []byte) (folded []byte, ok bool) {
	if len(text) > len(buffer) {
		return nil, false
	}
	n, squeezes := 0, l.SqueezesSpaces()
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return nil, false
		}
		b = l.Bytes[b]
		if b == Filler || b == ' ' && squeezes && n > 0 && buffer[n-1] == ' ' {
			continue
		}
		buffer[n] = b
		n++
	}
	return buffer[:n], true
}

// Scratch is room to fold a query without allocating.
type Scratch struct {
	Folded []byte
	// Ends has a number for each byte of Folded, for those that need one.
	Ends []int32
}

var scratchPool = sync.Pool{New: func() any { return new(Scratch) }}

// BorrowScratch returns an empty Scratch, which the caller releases.
func BorrowScratch() *Scratch {
	s := scratchPool.Get().(*Scratch)
	s.Folded, s.Ends = s.Folded[:0], s.Ends[:0]
	return s
}

// Release gives the room back.
func (s *Scratch) Release() { scratchPool.Put(s) }

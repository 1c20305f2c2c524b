// Package domain finds the longest key that covers a host name. It has no tables
// of its own: it looks each suffix of the host up in the perfect hash, longest
// first. For "a.b.example" those are "a.b.example", "b.example" and "example".
package domain

import (
	"bytes"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// Longest returns the longest key that is host or follows one of its dots, and
// its span, which leaves out one final dot. The key is hash.Missing if there is
// none, or if an allowed phrase covers the host too.
func Longest(p *section.Pack, host []byte) (key, start, end int) {
	name := host
	if last := len(name) - 1; last >= 0 && name[last] == '.' {
		name = name[:last]
	}
	var length int
	switch {
	case p.Fold.Loose != nil:
		return longestFolding(p, host)
	case p.Hash.OnlyPilots() && len(name) >= wordBytes:
		key, length = longestByPilots(&p.Dictionary, name)
	default:
		key, length = longestFolded(&p.Dictionary, name)
	}
	// Nearly every host is folded as it stands, so that is tested afterwards, and
	// only for the part that is not a folded key.
	if p.Fold.Case != format.Exact && !startsFolded(name, len(name)-length) {
		return longestFolding(p, host)
	}
	if p.Allowed != nil && key != hash.Missing {
		if phrase, _ := longestFolded(&p.Allowed.Dictionary, name); phrase != hash.Missing {
			return hash.Missing, 0, 0
		}
	}
	return key, len(name) - length, len(name)
}

// suffix is where a label starts, in the host and in its folded copy.
type suffix struct{ start, folded int }

// longestFolding is Longest for any host and any pack.
func longestFolding(p *section.Pack, host []byte) (key, start, end int) {
	scratch := keys.BorrowScratch()
	defer scratch.Release()
	var room [16]suffix
	suffixes, end := foldLabels(&p.Fold, host, scratch, room[:0])
	key = hash.Missing
	for _, s := range suffixes {
		text := scratch.Folded[s.folded:]
		if p.Allowed != nil {
			if _, allowed := p.Allowed.LookupFolded(text); allowed {
				return hash.Missing, 0, 0
			}
		}
		if key == hash.Missing {
			key, _ = p.LookupFolded(text)
			start = s.start
		}
	}
	return key, start, end
}

// foldLabels folds a host a label at a time, so that it knows where each starts
// however folding changes lengths. It returns the suffixes, and where they end in
// the host.
func foldLabels(fold *keys.Fold, host []byte, into *keys.Scratch, suffixes []suffix) (_ []suffix, end int) {
	// No match is longer than the limit, so a huge host costs no more than its tail.
	start := max(len(host)-format.MaxMatchBytes-2*utf8.UTFMax, 0)
	if start > 0 {
		length, dot := nextDot(fold, host[start:])
		start += length + dot
	}
	for foldedEnd := 0; ; {
		length, dot := nextDot(fold, host[start:])
		here := suffix{start, len(into.Folded)}
		into.Folded = fold.Append(into.Folded, host[start:start+length])
		if dot == 0 && len(into.Folded) == here.folded {
			into.Folded = into.Folded[:foldedEnd] // The last dot was a final one.
			return suffixes, end
		}
		suffixes, end, foldedEnd = append(suffixes, here), start+length, len(into.Folded)
		if dot == 0 {
			return suffixes, end
		}
		start = end + dot
		into.Folded = fold.Append(into.Folded, host[end:start])
	}
}

// nextDot returns the length of the label that starts text, and that of the dot
// after it, if any. In a loose pack, whatever folds like a dot is one.
func nextDot(fold *keys.Fold, text []byte) (length, dot int) {
	for length < len(text) {
		_, size := utf8.DecodeRune(text[length:])
		if text[length] == '.' || fold.Loose != nil && foldsLikeDot(fold.Loose, text[length:length+size]) {
			return length, size
		}
		length += size
	}
	return length, 0
}

func foldsLikeDot(loose *keys.Loose, character []byte) bool {
	dot := loose.Bytes['.']
	switch {
	case dot == keys.Filler: // It is passed over, as many other characters are.
		return false
	case character[0] < utf8.RuneSelf:
		return loose.Bytes[character[0]] == dot
	}
	scratch := keys.BorrowScratch()
	defer scratch.Release()
	scratch.Folded = loose.Append(scratch.Folded, character, 1)
	return bytes.Equal(scratch.Folded, []byte{dot})
}

// Package domain finds the longest key that covers a host name. It has no tables
// of its own: it looks each suffix of the host up in the perfect hash.
package domain

import (
	"bytes"

	"github.com/triepack/triepack/internal/section/hash"
)

// Longest returns the longest key that is host or follows one of its dots, and
// its span, which leaves out one final dot. The key is hash.Missing if there is none.
func Longest(p *hash.Dictionary, host []byte) (key, start, end int) {
	name := host
	if last := len(name) - 1; last >= 0 && name[last] == '.' {
		name = name[:last]
	}
	if dots, ok := dotsOfFolded(&p.Fold, name); ok {
		key, start = longestAtDots(p, name, dots)
		return key, start, len(name)
	}
	return longestFolding(p, host)
}

// label is where a label starts, in the host and in its folded copy.
type label struct{ start, folded int }

// longestFolding is Longest for any host and any pack. It folds a label at a
// time, so that it knows where each starts however folding changes lengths.
func longestFolding(p *hash.Dictionary, host []byte) (key, start, end int) {
	var text [256]byte
	var starts [16]label
	folded, labels := text[:0], starts[:0]
	for {
		length, dot := nextDot(p, host[end:])
		labels = append(labels, label{end, len(folded)})
		if end+length+dot == len(host) {
			folded, end = p.Fold.Append(folded, host[end:end+length]), end+length
			break
		}
		folded, end = p.Fold.Append(folded, host[end:end+length+dot]), end+length+dot
	}
	for _, l := range labels {
		if key, ok := p.LookupFolded(folded[l.folded:]); ok {
			return key, l.start, end
		}
	}
	return hash.Missing, 0, 0
}

// nextDot returns the length of the label that starts text, and that of the dot
// after it, if any.
func nextDot(p *hash.Dictionary, text []byte) (length, dot int) {
	if length = bytes.IndexByte(text, '.'); length < 0 {
		return len(text), 0
	}
	return length, 1
}

package scan

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
)

// Replacement says what each match becomes. Its zero value is [WithValues].
type Replacement struct {
	kind     replacementKind
	keepCase bool
	// text is the fixed text, or the mask's one character.
	text     string
	template []templatePart
	callback func(dst []byte, key int, match []byte) []byte
}

type replacementKind uint8

const (
	byValue replacementKind = iota
	byText
	byTemplate
	byCallback
	byMergedText
	byMask
)

// WithValues replaces each match by its key's value. A match stays as it is if
// its key has none.
func WithValues() Replacement { return Replacement{} }

// WithText replaces each match by the same text. Where two keys overlap, only
// the first is a match, so to remove secrets use [WithMergedText].
func WithText(text string) Replacement { return Replacement{kind: byText, text: text} }

// WithFunc replaces each match by what replace appends to dst. It gets the
// key's id and the match as it stands in the text, and returns the longer slice.
// It must neither keep nor change match, or what dst already holds.
func WithFunc(replace func(dst []byte, key int, match []byte) []byte) Replacement {
	if replace == nil {
		return WithValues()
	}
	return Replacement{kind: byCallback, callback: replace}
}

// WithMergedText replaces every occurrence of every key, so that no part of one
// is left. Occurrences that overlap become one copy of text; those that only
// touch become one each.
func WithMergedText(text string) Replacement { return Replacement{kind: byMergedText, text: text} }

// WithMask replaces each character of every occurrence of every key by mask,
// overlapping ones included. CR and LF stay, so lines and columns do not move.
func WithMask(mask rune) Replacement { return Replacement{kind: byMask, text: string(mask)} }

// KeepCase returns a replacement whose values, or whose [WithText], take the
// match's capitals. If the match has two capitals or more and no small letter,
// they are written in capitals. Otherwise they start with a capital if the match
// does. It has no effect on [WithFunc], [WithMergedText] and [WithMask].
func (r Replacement) KeepCase() Replacement {
	r.keepCase = true
	return r
}

// merges reports whether the replacement covers every occurrence, and not just
// the matches of Find.
func (r *Replacement) merges() bool { return r.kind == byMergedText || r.kind == byMask }

// appendTo appends what a match becomes.
func (r *Replacement) appendTo(dst []byte, t *section.Pack, key int, match []byte) []byte {
	switch r.kind {
	case byText:
		return r.appendCased(dst, flat.StringBytes(r.text), match)
	case byMergedText:
		return append(dst, r.text...)
	case byMask:
		return appendMasked(dst, match, r.text)
	case byTemplate:
		return r.appendTemplate(dst, t, key, match)
	case byCallback:
		return r.callback(dst, key, match)
	}
	if value, ok := t.Keys.Value(key); ok {
		return r.appendCased(dst, value, match)
	}
	return append(dst, match...)
}

func (r *Replacement) appendCased(dst, value, match []byte) []byte {
	if r.keepCase {
		return appendWithCapitals(dst, value, capitalsOf(match))
	}
	return append(dst, value...)
}

// appendMasked appends mask for each character of text, which is valid UTF-8.
func appendMasked(dst, text []byte, mask string) []byte {
	for _, b := range text {
		switch {
		case b == '\n' || b == '\r':
			dst = append(dst, b)
		case !utf8.RuneStart(b):
		case len(mask) == 1: // Spares the usual mask a call of memmove.
			dst = append(dst, mask[0])
		default:
			dst = append(dst, mask...)
		}
	}
	return dst
}

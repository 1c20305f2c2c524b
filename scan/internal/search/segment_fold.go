package search

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// read returns at least want folded bytes of a text that starts at base, or else
// the whole of it. The automata's classes fold A to Z.
func (g *segment) read(p *section.Pack, text []byte, want int) (folded []byte, whole bool) {
	if head := text[:min(want, len(text))]; p.Fold.Case != format.Unicode || isASCII(head) {
		return head, len(head) == len(text)
	}
	g.fold(&p.Fold, text, want)
	return g.folded, int(g.origins[len(g.folded)]) == len(text)
}

// foldMore folds the text that follows what the segment has, and returns the new bytes.
func (g *segment) foldMore(p *section.Pack, unread []byte) []byte {
	before := len(g.folded)
	g.fold(&p.Fold, unread, before+utf8.UTFMax*len(unread))
	return g.folded[before:]
}

// The lowest first bytes of characters of two bytes, and of three.
const minLead, minThreeByteLead = 0xc2, 0xe0

const maxTwoByteRune = 1<<11 - 1

// fold folds the text that follows what the segment has, until it has want bytes.
func (g *segment) fold(fold *keys.Fold, text []byte, want int) {
	n, room := len(g.folded), min(want, len(g.folded)+utf8.UTFMax*len(text))+utf8.UTFMax
	at, origin := 0, g.origins[n]
	folded, origins := slices.Grow(g.folded, room-n)[:room], slices.Grow(g.origins, room-n)[:room+1]
	for n < want && at < len(text) {
		first := text[at]
		folded[n], origins[n] = first, origin+int32(at)
		if first < minLead {
			n, at = n+1, at+1
			continue
		}
		if first < minThreeByteLead {
			if run := foldNarrow(fold, text[at:min(len(text), at+want-n)], folded[n:], origins[n:], origin+int32(at)); run > 0 {
				n, at = n+run, at+run
				continue
			}
		}
		r, size := utf8.DecodeRune(text[at:])
		width := 1
		if size > 1 {
			width = utf8.EncodeRune(folded[n:], fold.Rune(r))
			g.resized = g.resized || width != size
			// No key starts inside a character, so these need only keep the order.
			for i := 1; i < width; i++ {
				origins[n+i] = origin + int32(at+min(i, size))
			}
		}
		n, at = n+width, at+size
	}
	origins[n] = origin + int32(at)
	g.folded, g.origins = folded[:n], origins[:n+1]
}

// foldNarrow folds the start of a text for as long as its characters have one byte, or
// two both before and after, as in most alphabets with capitals. It returns how many
// bytes that was.
func foldNarrow(fold *keys.Fold, text, folded []byte, origins []int32, origin int32) (n int) {
	folded, origins = folded[:len(text)], origins[:len(text)]
	for uint(n) < uint(len(text)) {
		first := text[n]
		if first < minLead {
			folded[n], origins[n] = first, origin+int32(n)
			n++
			continue
		}
		if first >= minThreeByteLead || uint(n+1) >= uint(len(text)) || utf8.RuneStart(text[n+1]) {
			break
		}
		r := fold.Rune(rune(first&0x1f)<<6 | rune(text[n+1]&0x3f))
		if r < utf8.RuneSelf || r > maxTwoByteRune {
			break
		}
		folded[n], folded[n+1] = 0xc0|byte(r>>6), 0x80|byte(r&0x3f)
		origins[n], origins[n+1] = origin+int32(n), origin+int32(n+1)
		n += 2
	}
	return n
}

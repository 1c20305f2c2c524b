package tables

import "unicode/utf8"

// FirstBytes marks the bytes that can start a spelling of a key.
func (p *Pack) FirstBytes() (first [256]bool) {
	starts := map[rune]bool{}
	var ascii [utf8.RuneSelf]bool
	for id := range p.Keys.Len() {
		key := p.Keys.Folded.At(id)
		first[key[0]] = true
		if r, _ := utf8.DecodeRune(key); r < utf8.RuneSelf {
			ascii[r] = true
		} else {
			starts[r] = true
		}
	}
	for from, to := range p.Fold.Changes {
		if uint32(to) < utf8.RuneSelf && ascii[to] || starts[to] {
			first[string(from)[0]] = true
		}
	}
	return first
}

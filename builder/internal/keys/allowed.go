package keys

import (
	"fmt"

	"github.com/triepack/triepack/internal/section/keys"
)

// MergePhrases is Merge for allowed phrases, whose values do not count.
func (l *Log) MergePhrases(fold *keys.Fold) (Set, error) {
	phrases := *l
	phrases.hasValue = make([]bool, l.Len())
	return phrases.Merge(fold)
}

// Without returns the set less the keys that equal an allowed phrase, and which
// could therefore never match. If there are any, the note says so.
func (s Set) Without(allowed *Set, fold *keys.Fold) (_ Set, note string) {
	var folded []byte
	phrases := make(map[string]bool, allowed.Keys.Len())
	for id := range allowed.Keys.Len() {
		folded = fold.Append(folded[:0], allowed.Keys.At(id))
		phrases[string(folded)] = true
	}
	var kept []uint32
	var first []byte
	hasValue := make([]byte, len(s.HasValue))
	for id := range s.Keys.Len() {
		if folded = fold.Append(folded[:0], s.Keys.At(id)); !phrases[string(folded)] {
			hasValue[len(kept)/8] |= s.HasValue[id/8] >> (id % 8) & 1 << (len(kept) % 8)
			kept = append(kept, uint32(id))
		} else if first == nil {
			first = s.Keys.At(id)
		}
	}
	switch left := s.Keys.Len() - len(kept); left {
	case 0:
		return s, ""
	case 1:
		note = fmt.Sprintf("left out 1 key that is also allowed: %.80q", first)
	default:
		note = fmt.Sprintf("left out %d keys that are also allowed; the first: %.80q", left, first)
	}
	s.Keys, s.Values, s.HasValue = pick(&s.Keys, kept), pick(&s.Values, kept), hasValue[:(len(kept)+7)/8]
	return s, note
}

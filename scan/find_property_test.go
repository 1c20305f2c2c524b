package scan_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// Each alphabet is small, so that keys overlap, and holds some trap: pairs that
// differ only in the case bit, letters that fold to another length, scripts
// without spaces, NUL, or a BOM.
var findAlphabets = [][]rune{
	[]rune("ab"),
	[]rune("abAB \n"),
	[]rune("etaoinshrdlucmfwypETAO  _1"),
	[]rune("a[{@`\x00 A\x7f"),
	[]rune("kK\u212asSſßẞ aȺⱥ"),
	[]rune("аАрРёЁвВᲀσςΣ "),
	[]rune("上海天のーaé\u0301 "),
	[]rune("𐐀𐐨\ufeff\ufffdİıiI\n"),
}

// findSample is a random list, and a source of texts in which it nearly matches.
type findSample struct {
	random   *rand.Rand
	alphabet []rune
	mode     format.Case
	keys     []string
}

func newFindSample(seed uint64) *findSample {
	s := &findSample{random: rand.New(rand.NewPCG(seed, 0))}
	s.alphabet = pickOne(s, findAlphabets...)
	s.mode = pickOne(s, format.Exact, format.ASCII, format.Unicode)
	shortest, spread := pickOne(s, 1, 2, 3, 4, 5, 7, 12, 60), pickOne(s, 1, 4, 20)
	for range pickOne(s, 1, 3, 12, 40, 70) {
		s.add(s.word(shortest + s.random.IntN(spread)))
	}
	for range s.random.IntN(3) {
		s.add(s.word(1 + s.random.IntN(3)))
		s.add(pickOne(s, s.keys...) + s.word(1+s.random.IntN(3)))
	}
	return s
}

func pickOne[T any](s *findSample, choices ...T) T { return choices[s.random.IntN(len(choices))] }

func (s *findSample) add(key string) {
	if !slices.ContainsFunc(s.keys, func(old string) bool {
		length, ok := bruteMatchLength(old, s.mode, []byte(key))
		return ok && length == len(key)
	}) {
		s.keys = append(s.keys, key)
	}
}

func (s *findSample) word(length int) string {
	word := make([]rune, length)
	for i := range word {
		word[i] = pickOne(s, s.alphabet...)
	}
	return string(word)
}

// respell swaps each character for any in the alphabet that folds like it.
func (s *findSample) respell(key string) string {
	return strings.Map(func(r rune) rune {
		for range len(s.alphabet) {
			if other := pickOne(s, s.alphabet...); strings.EqualFold(string(r), string(other)) {
				return other
			}
		}
		return r
	}, key)
}

func (s *findSample) text(length int) (text []byte) {
	for len(text) < length {
		switch key := pickOne(s, s.keys...); s.random.IntN(6) {
		case 0:
			text = append(text, key...)
		case 1:
			text = append(text, s.respell(key)...)
		case 2:
			text = append(text, key[:s.random.IntN(len(key))]...)
		case 3:
			text = append(text, pickOne(s, " ", "\r\n", "\xff", "\x80", "\xe2\x84", "\xc0\xa1", "\xd0", strings.Repeat(".", 70))...)
		default:
			text = append(text, s.word(s.random.IntN(6))...)
		}
	}
	return text
}

func TestFindAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := newFindSample(rapid.Uint64().Draw(t, "seed"))
		paths := findPaths(t, packtest.List(t, s.mode, s.keys...))
		for _, options := range findOptionSets {
			text := s.text(pickOne(s, 1, 30, 300, 1500))
			want := bruteFind(s.keys, s.mode, text, options)
			cuts := make([]int, pickOne(s, 0, 2, 20))
			for i := range cuts {
				cuts[i] = s.random.IntN(len(text))
			}
			for _, path := range paths {
				checkFind(t, path, text, options, want)
				checkFindStream(t, path, text, options, want, cuts...)
			}
		}
	})
}

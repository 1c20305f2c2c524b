package scan_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// Few characters, so that keys share prefixes; some change length when folded.
var prefixAlphabet = []string{"a", "A", "b", "k", "\u212a", "é", "É", "è", "ⱥ", "Ⱥ", "\n", "\x00", "[", "{"}

func prefixText(least int, extra ...string) *rapid.Generator[string] {
	pieces := rapid.SliceOfN(rapid.SampledFrom(slices.Concat(prefixAlphabet, extra)), least, 6)
	return rapid.Map(pieces, func(pieces []string) string { return strings.Join(pieces, "") })
}

// equalUnder compares without the pack's tables.
func equalUnder(mode format.Case, key, text string) bool {
	lowerASCII := func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}
	switch {
	case !utf8.ValidString(text):
		return false
	case mode == format.Unicode:
		return strings.EqualFold(key, text)
	case mode == format.ASCII:
		return strings.Map(lowerASCII, key) == strings.Map(lowerASCII, text)
	}
	return key == text
}

func TestPrefixesAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mode := format.Case(rapid.IntRange(0, 2).Draw(t, "case"))
		keys := rapid.SliceOfN(prefixText(1), 0, 30).Draw(t, "keys")
		pack := packtest.Open(t, packtest.List(t, mode, keys...), cpu.Portable)
		for _, text := range append(rapid.SliceOfN(prefixText(0, "\xc3", "\xff"), 5, 5).Draw(t, "texts"), keys...) {
			want := longestByBruteForce(pack.Pack, text)
			if got, ok := pack.LongestPrefix([]byte(text)); got != want || ok != (want.Key >= 0) {
				t.Fatalf("LongestPrefix(%q) = %+v, %v; want %+v", text, got, ok, want)
			}
		}

		prefix := rapid.SampledFrom(append([]string{"", "ab", "A\n"}, prefixAlphabet...)).Draw(t, "prefix")
		var want []int
		for id := range pack.Len() {
			key, count := []rune(pack.Key(id)), utf8.RuneCountInString(prefix)
			if len(key) >= count && equalUnder(mode, string(key[:count]), prefix) {
				want = append(want, id)
			}
		}
		folded := &packtest.Tables(pack).Keys.Folded
		slices.SortFunc(want, func(a, b int) int { return bytes.Compare(folded.At(a), folded.At(b)) })
		if got := slices.Collect(pack.KeysWithPrefix([]byte(prefix))); !slices.Equal(got, want) {
			t.Fatalf("KeysWithPrefix(%q) = %v, want %v", prefix, got, want)
		}
	})
}

func longestByBruteForce(pack *scan.Pack, text string) scan.Prefix {
	for end := len(text); end > 0; end-- {
		for id := range pack.Len() {
			if equalUnder(pack.Case(), pack.Key(id), text[:end]) {
				lines := strings.Split(text[:end], "\n")
				return scan.Prefix{Key: id, End: end, Lines: len(lines) - 1, Columns: utf8.RuneCountInString(lines[len(lines)-1])}
			}
		}
	}
	return scan.Prefix{Key: -1}
}

func TestKeysWithPrefixStopsWhenAsked(t *testing.T) {
	pack := packtest.Open(t, packtest.List(t, format.Exact, "tb", "t", "ta", "u"), cpu.Portable)
	var got []string
	for id := range pack.KeysWithPrefix([]byte("t")) {
		if got = append(got, pack.Key(id)); len(got) == 2 {
			break
		}
	}
	if want := []string{"t", "ta"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

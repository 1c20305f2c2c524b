package scan_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// bruteMerge marks each byte of each occurrence, and each gap between two bytes
// of one. It returns the text with '#' for each run, and with a mask.
func bruteMerge(text []byte, occurrences []scan.Match, mask rune) (merged, masked []byte) {
	covered, joined := make([]bool, len(text)), make([]bool, len(text))
	for _, m := range occurrences {
		for i := m.Start; i < m.End; i++ {
			covered[i], joined[i] = true, joined[i] || i > m.Start
		}
	}
	for i, b := range text {
		if !covered[i] {
			merged = append(merged, b)
		} else if !joined[i] {
			merged = append(merged, '#')
		}
		if !covered[i] || b == '\n' || b == '\r' {
			masked = append(masked, b)
		} else if utf8.RuneStart(b) {
			masked = utf8.AppendRune(masked, mask)
		}
	}
	return merged, masked
}

// overlappingText strings keys together, each cut off or run into the next, and
// adds keys that straddle the joints.
func (s *findSample) overlappingText() []byte {
	var text []rune
	for range 1 + s.random.IntN(8) {
		text = append(text, []rune(s.respell(pickOne(s, s.keys...))+s.word(s.random.IntN(2)))...)
	}
	for range 4 {
		start := s.random.IntN(len(text))
		s.add(string(text[start:min(start+1+s.random.IntN(12), len(text))]))
	}
	return []byte(string(text) + pickOne(s, "", "\r\n", "\xe4\xb8"))
}

// checkMerge compares both forms of Replace with the occurrences, with reads cut as given.
func checkMerge(t packtest.T, path findPath, text []byte, options scan.FindOption, occurrences []scan.Match, mask rune, cuts []int) {
	t.Helper()
	merged, masked := bruteMerge(text, occurrences, mask)
	for _, c := range []struct {
		with scan.Replacement
		want []byte
	}{{scan.WithMergedText("#"), merged}, {scan.WithMask(mask), masked}} {
		if got := path.Replace(nil, text, c.with, options); !bytes.Equal(got, c.want) {
			t.Fatalf("%s: Replace(%q, %d) = %q, want %q", path.name, text, options, got, c.want)
		}
		for _, r := range []io.Reader{piecesOf(text, cuts...), iotest.OneByteReader(bytes.NewReader(text))} {
			var out bytes.Buffer
			if err := path.ReplaceReader(&out, r, c.with, options); err != nil || !bytes.Equal(out.Bytes(), c.want) {
				t.Fatalf("%s: ReplaceReader(%q, %d), cut at %v or everywhere = %q, %v, want %q", path.name, text, options, cuts, &out, err, c.want)
			}
		}
	}
}

func TestMergingLeavesNoByteOfAnyOccurrence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := newFindSample(rapid.Uint64().Draw(t, "seed"))
		text := s.overlappingText()
		options := pickOne(s, 0, 0, scan.WholeWords) | pickOne(s, 0, scan.FirstListed, scan.Overlapping)
		occurrences := bruteFind(s.keys, s.mode, text, options&scan.WholeWords|scan.Overlapping)
		cuts := []int{s.random.IntN(len(text)), s.random.IntN(len(text)), s.random.IntN(len(text))}
		for _, path := range findPaths(t, packtest.List(t, s.mode, s.keys...)) {
			checkMerge(t, path, text, options, occurrences, pickOne(s, '*', '█'), cuts)
		}
	})
}

func TestAChainOfOverlapsIsNotHeldBack(t *testing.T) {
	const size = 300_000 // several of a stream's buffers
	pack, chain := openList(t, format.Exact, "aba"), strings.Repeat("ab", size/2)+"a"
	var masked, merged strings.Builder
	err := errors.Join(
		pack.ReplaceReader(&masked, thenWait(chain, func() {
			if masked.Len() < size-2 {
				t.Errorf("only %d of %d bytes were written before the end", masked.Len(), size)
			}
		}), scan.WithMask('*')),
		pack.ReplaceReader(&merged, strings.NewReader("<"+chain+">"), scan.WithMergedText("#")),
	)
	if err != nil || masked.String() != strings.Repeat("*", size+1) || merged.String() != "<#>" {
		t.Errorf("got %d masked bytes and %.20q: %v", masked.Len(), &merged, err)
	}
}

func TestAReadErrorLeaksNoPartOfAMergedKey(t *testing.T) {
	pack := openList(t, format.Exact, "user42", "42-blue-token")
	var out strings.Builder
	cut := io.MultiReader(strings.NewReader("id=user42-blue-to"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if err := pack.ReplaceReader(&out, cut, scan.WithMask('*')); !errors.Is(err, io.ErrUnexpectedEOF) || out.String() != "id=******" {
		t.Errorf("wrote %q: %v", &out, err)
	}
}

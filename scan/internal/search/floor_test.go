package search_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	tables "github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan/internal/search"
)

// A byte may cost so many steps, and a match or a read so many more. A search that
// read a long key again from each start, or after each read, would take hundreds.
const stepsPerByte, stepsPerMatch, stepsPerRead = 10, 3, 8

func TestStepsForAByteAreBounded(t *testing.T) {
	size := 40_000
	if testing.Short() {
		size = 25_000
	}
	for _, list := range packtest.HostileLists() {
		t.Run(list.Name, func(t *testing.T) {
			data, text := packtest.List(t, list.Case, list.Keys...), []byte(strings.Repeat(list.Text, size/len(list.Text)+1))
			kernels := cpu.Available()
			for i, mode := range modes() {
				text := text
				if mode.Overlapping && list.Nested && !mode.WholeWords {
					text = text[:1500] // Each start has hundreds of matches.
				}
				for j, read := range []int{0, 1, 61, 4000} {
					p := open(t, data, kernels[(i+j)%len(kernels)])
					r, allowed := run{mode: mode, read: read, batch: 16}, stepsPerByte*len(text)
					if read > 0 {
						allowed += stepsPerRead * len(text) / read
					}
					steps := r.search(p, text, func(search.Match, int) { allowed += stepsPerMatch })
					if steps > allowed || steps < len(text)/8 {
						t.Errorf("%+v on %v: %d steps for %d bytes, want at most %d", r, p.Kernel, steps, len(text), allowed)
					}
				}
			}
		})
	}
}

// The count would prove nothing if it missed the trie's work.
func TestStepsShowTheCostOfAPackWithoutAutomata(t *testing.T) {
	for _, list := range packtest.HostileLists()[:3] {
		p, text := open(t, packtest.LookupOnly(t, list.Case, list.Keys...), cpu.Portable), []byte(strings.Repeat(list.Text, 3000/len(list.Text)))
		if steps := (run{batch: 16}).search(p, text, func(search.Match, int) {}); steps < 5*stepsPerByte*len(text) {
			t.Errorf("%s: only %d steps for %d bytes", list.Name, steps, len(text))
		}
	}
}

// A list without a forward automaton relies on walks that wait.
func TestALongKeyIsNotReadAgainAfterEachRead(t *testing.T) {
	var key strings.Builder
	for n := 0; key.Len() < 5000; n++ {
		fmt.Fprintf(&key, "<%d>", n)
	}
	p, text := open(t, packtest.List(t, format.Exact, key.String()+"!"), cpu.Portable), []byte(strings.Repeat(key.String(), 3))
	if p.Filter.Backward.Present() {
		t.Error("a key that overlaps nothing got an automaton")
	}
	if steps := (run{read: 1, batch: 16}).search(p, text, func(search.Match, int) {}); steps > stepsPerByte*len(text) {
		t.Errorf("%d steps for %d bytes", steps, len(text))
	}
}

func TestNearMissesOfPhrasesStopAtTheBloomFilter(t *testing.T) {
	var phrases []string
	var text strings.Builder
	for n := range 300 {
		phrase := fmt.Sprintf("%x: %s.", n*7919, "unable to open the stream that was asked for"[:10+n%35])
		phrases = append(phrases, phrase)
		text.WriteString(phrase[:len(phrase)-1])
	}
	p := open(t, packtest.List(t, format.Exact, phrases...), cpu.Portable)
	passed := 0
	for start := range text.Len() {
		if p.Filter.Bloom.Passes([]byte(text.String()[start:min(start+64, text.Len())]), tables.HashMaskFor(format.Exact)) {
			passed++
		}
	}
	if passed > len(phrases)/2 {
		t.Errorf("%d starts pass, among %d near misses", passed, len(phrases))
	}
}

func TestThePrefilterComesBack(t *testing.T) {
	list := packtest.HostileLists()[1]
	p, hostile := open(t, packtest.List(t, list.Case, list.Keys...), cpu.Portable), strings.Repeat(list.Text, 20_000)
	calm := strings.Repeat("nothing to see ", 70_000)
	if steps := (run{batch: 16}).search(p, []byte(hostile+calm), func(search.Match, int) {}); steps > len(calm)/2 {
		t.Errorf("%d steps for %d hostile bytes and %d calm ones", steps, len(hostile), len(calm))
	}
}

// Each return to the prefilter costs a walk along the longest key, so they must grow rare.
func TestTheAutomatonsTurnsGrowOnAHostileText(t *testing.T) {
	for _, list := range packtest.HostileLists()[:3] {
		p := open(t, packtest.List(t, list.Case, list.Keys...), cpu.Portable)
		text := []byte(strings.Repeat(list.Text, 3*search.MaxTurn/len(list.Text)))
		for _, read := range []int{1460, 20_000, len(text)} {
			s := run{read: read, batch: 16}.finish(p, text, func(search.Match, int) {})
			if s.Turn() != search.MaxTurn {
				t.Errorf("%s in reads of %d: the last turn had %d bytes, want %d", list.Name, read, s.Turn(), search.MaxTurn)
			}
		}
	}
}

package robustness

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/loader"
)

var (
	exhaustive = flag.Bool("exhaustive", false, "try every truncation and bit of each small sample, which takes about an hour")
	shards     = flag.Int("shards", 1, "deal the trials out to this many runs")
	shard      = flag.Int("shard", 0, "which of those runs this is, from 0")
)

const (
	// smallPack is the size up to which -exhaustive leaves nothing out.
	smallPack = 72 << 10
	// maxFailures keeps one fault from filling the log.
	maxFailures = 3
)

// choose returns numbers below count: all, or an even spread of as many as
// the run has time for.
func choose(s sample, count, usual int) (chosen []int) {
	switch {
	case *exhaustive && len(s.data) <= smallPack:
		usual = count
	case *exhaustive:
		usual *= 100
	case testing.Short():
		usual = max(usual/20, 1)
	case s.minor():
		usual /= 4
	}
	random, trials := rand.New(rand.NewPCG(uint64(len(s.data)), uint64(count))), min(usual, count)
	stretch := func(i int) int { return int(int64(i) * int64(count) / int64(trials)) }
	for i := *shard; i < trials; i += *shards {
		chosen = append(chosen, stretch(i)+random.IntN(stretch(i+1)-stretch(i)))
	}
	return chosen
}

// usualRefusals covers the whole of the first sample in every ordinary run.
func usualRefusals(s sample) int {
	if s.name == smallest {
		return 8 * len(s.data)
	}
	return 1000
}

func eachSample(t *testing.T, test func(*testing.T, sample)) {
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) { test(t, s) })
	}
}

// A tally runs trials and counts their outcomes.
type tally struct {
	*rig
	t        *testing.T
	outcomes [verified + 1]int
	failures int
}

func newTally(t *testing.T) *tally {
	c := &tally{rig: newRig(t), t: t}
	t.Cleanup(func() {
		t.Logf("%d refused, %d loaded, %d verified", c.outcomes[refused], c.outcomes[loaded], c.outcomes[verified])
	})
	return c
}

// sealAndTry repairs the length and checksum of data first.
func (c *tally) sealAndTry(data, text []byte, what func() string) {
	section.Seal(data)
	c.atEnd = !c.atEnd
	result, err := c.try(data, text, what)
	c.outcomes[result]++
	if err != nil {
		c.t.Error(err)
		if c.failures++; c.failures == maxFailures {
			c.t.FailNow()
		}
	}
}

func TestSamplesAreSound(t *testing.T) {
	eachSample(t, func(t *testing.T, s sample) {
		c := newTally(t)
		// The rig takes turns at the two guard pages.
		for _, text := range [][]byte{s.text, s.text, s.text[:1], s.text[:1], nil, lengthen(s.text, 20)} {
			c.sealAndTry(slices.Clone(s.data), text, func() string { return fmt.Sprintf("%d bytes of text", len(text)) })
		}
		if c.outcomes[refused]+c.outcomes[loaded] > 0 {
			t.Error("a good pack did not pass Verify")
		}
	})
}

func TestTruncationIsRefused(t *testing.T) {
	const identifierEnd = 8
	eachSample(t, func(t *testing.T, s sample) {
		r := newRig(t)
		for _, size := range choose(s, len(s.data), usualRefusals(s)) {
			want := format.ErrTruncated
			if size < identifierEnd {
				want = format.ErrNotPack
			}
			if _, err := loader.FromBytes(r.pack.AtEnd(s.data[:size])); !errors.Is(err, want) {
				t.Fatalf("the first %d of %d bytes: got %v, want %v", size, len(s.data), err, want)
			}
		}
	})
}

func TestBitFlipIsRefused(t *testing.T) {
	eachSample(t, func(t *testing.T, s sample) {
		data := newRig(t).pack.AtEnd(s.data)
		for _, bit := range choose(s, 8*len(data), usualRefusals(s)) {
			data[bit/8] ^= 1 << (bit % 8)
			_, err := loader.FromBytes(data)
			if err == nil {
				t.Fatalf("bit %d of %s: the pack loaded", bit%8, s.place(bit/8))
			}
			checkRefusal(err, data)
			data[bit/8] ^= 1 << (bit % 8)
		}
	})
}

func TestResealedTruncationIsHarmless(t *testing.T) {
	eachSample(t, func(t *testing.T, s sample) {
		c := newTally(t)
		for _, size := range choose(s, len(s.data), 100) {
			c.sealAndTry(slices.Clone(s.data[:size]), s.text, func() string { return fmt.Sprintf("the first %d bytes", size) })
		}
	})
}

func TestResealedBitFlipIsHarmless(t *testing.T) {
	eachSample(t, func(t *testing.T, s sample) {
		c, data := newTally(t), slices.Clone(s.data)
		for _, bit := range choose(s, 8*len(data), 60) {
			copy(data, s.data)
			data[bit/8] ^= 1 << (bit % 8)
			c.sealAndTry(data, s.text, func() string { return fmt.Sprintf("bit %d of %s", bit%8, s.place(bit/8)) })
		}
		if !testing.Short() && !s.minor() && c.outcomes[loaded]+c.outcomes[verified] == 0 {
			t.Error("no damaged pack loaded, so no operation was tried")
		}
	})
}

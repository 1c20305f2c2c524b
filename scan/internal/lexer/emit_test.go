package lexer

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// randomSegment returns blocks that run from empty to full, and a state for each of their bytes.
func randomSegment(random *rand.Rand, stateCount int) ([]block, []uint16) {
	mask := func() (bits uint64) {
		for _, place := range random.Perm(blockBytes)[:[]int{0, 0, 1, 9, 31, 32, 33, 63, 64}[random.IntN(9)]] {
			bits |= 1 << place
		}
		return bits
	}
	length := 1 + random.IntN(segmentBytes)
	blocks, states := make([]block, mostBlocks), make([]uint16, length)
	for i := range blocks {
		starts := mask()
		blocks[i] = block{starts: starts, shown: starts &^ mask(), newlines: mask()}
		// No continuation starts a token or a line.
		b := &blocks[i]
		b.high = mask() &^ (starts | b.newlines | b.newlines<<1 | 1)
	}
	blocks[0].starts |= 1
	for i := range states {
		states[i] = uint16(random.IntN(stateCount))
	}
	return trimBlocks(blocks, length), states
}

func TestEveryKernelEmitsThePortableTokens(t *testing.T) {
	const foreign = 50 // stands for a state that an earlier pack left behind
	outcomes := make([]lexer.Outcome, foreign+1)
	for i := range outcomes {
		outcomes[i] = lexer.Outcome{Kind: int32(i), Key: int32(3*i - 1)}
	}
	for _, kernel := range cpu.Available()[1:] {
		t.Run(kernel.String(), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			got, want, list := new(batch), new(batch), make([]listing, 1)
			for round := range 200 {
				blocks, states := randomSegment(random, foreign)
				states = append(states, foreign)
				for stale := range slices.Chunk(flat.Bytes(list), 2) {
					binary.LittleEndian.PutUint16(stale, uint16(len(states)))
				}
				first := Token{Span: Span{Start: random.IntN(1 << 30)}, Position: Position{1 + random.Int32N(1<<30), 1 + random.Int32N(1<<30)}}
				count := emitPortable(want, slices.Clone(blocks), states, outcomes, &first)
				emitter := emit
				if round%2 == 1 {
					subtractContinuations(want[:count], blocks, first.Start)
					emitter = emitWide
				}
				if emitted := emitter(kernel, got, &list[0], blocks, states, outcomes, &first); emitted != count {
					t.Fatalf("%d tokens, want %d", emitted, count)
				}
				if slices.ContainsFunc(got[:], func(token Token) bool { return token.Kind == foreign }) {
					t.Fatal("a state past the segment was looked up")
				}
				// Of the unfinished token, only the start and position count.
				last := &got[count-1]
				last.Kind, last.Key, last.End = want[count-1].Kind, want[count-1].Key, want[count-1].End
				for i := range count {
					if got[i] != want[i] {
						t.Fatalf("token %d of %d is %+v, want %+v", i, count, got[i], want[i])
					}
				}
			}
		})
	}
}

package lexer

import (
	"bytes"
	"math/bits"
	"slices"
	"sort"

	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section/lexer"
)

// The lanes automaton tokenizes a chunk of text in four steps.
//
//  1. Speculate: cut the chunk into lanes and run the automaton over all of them
//     at once, each as if a token started there. Keep the state after each byte.
//  2. Repair: run on from the true state into the next lane, until the state
//     equals the one kept. From there on that lane is right.
//  3. Mark: turn states and bytes into bit masks, 64 at a time.
//  4. Emit: write a token for each start in the masks.
//
// Steps 2 to 4 take a piece at a time: from the unfinished token to a lane's end.
const (
	laneCount = 8
	// laneBytes is no power of two, which would put the lanes in the same cache sets.
	laneBytes  = 1056
	chunkBytes = laneCount * laneBytes
	blockBytes = 64

	// A token longer than this is left to the exact lexer, whose vector kernels
	// pass long runs faster.
	longToken = laneBytes
	// Each piece has a fixed cost, but its tokens must stay in the first-level cache.
	pieceLanes = 2
	pieceBytes = longToken + pieceLanes*laneBytes
	// A piece's last block may reach past its end.
	mostBlocks = pieceBytes/blockBytes + 1

	// The lanes pay off if they get this far before they are stuck again.
	worthwhileBytes = 32
	mostBackoff     = 4096
)

// block describes 64 bytes of a piece, with a bit for each.
type block struct {
	starts   uint64 // first bytes of tokens
	shown    uint64 // those of them that may be shown
	newlines uint64
	high     uint64 // bytes beyond ASCII
	// nextStart is the first start after this block, counted from its first byte.
	nextStart uint64
}

// bounds are the states that marking compares with. A state starts a token if it
// lies above the first, a shown one if above the second, and either only if below
// the third. The fourth is the first stuck state.
type bounds [4]int16

func boundsOf(lanes *lexer.Lanes, showSkipped bool) bounds {
	shown := lanes.FirstStart
	if showSkipped {
		shown = lanes.FirstQuietStart
	}
	return bounds{int16(lanes.FirstQuietStart) - 1, int16(shown) - 1, int16(lanes.FirstInside), int16(lanes.FirstStuck)}
}

// chunk is the text whose states are at hand.
type chunk struct {
	states [chunkBytes + blockBytes]uint16
	list   listing
	// padded is a copy of text that is too near the end for a kernel's loads.
	padded [chunkBytes]byte
	blocks [mostBlocks]block

	start, end int
	// known is the end of the states that are true, from the unfinished token on.
	known int
	// speculated is set when the states past known hold guesses.
	speculated bool
	// backoff is how much text the exact lexer takes on top of a stuck token.
	backoff int
}

// nextPiece returns the tokens that end in the next piece.
func (t *Tokenizer) nextPiece() []Token {
	c := &t.chunk
	if c.known = max(c.known, t.pos); c.known >= c.end {
		t.startChunk()
	}
	t.repairLanes()
	start, end := t.pos, c.known
	states := c.states[start-c.start:]
	length := t.markPiece(states, end-start)
	tokens := t.emitPiece(states, length)
	switch {
	case start+length < end:
		c.backoff = min(2*c.backoff+worthwhileBytes, mostBackoff)
		if t.pos-start >= worthwhileBytes {
			c.backoff = 0
		}
		t.leaveToExact(max(start+length, t.pos+1) + c.backoff)
	case end == len(t.text) || end-t.pos > longToken:
		t.leaveToExact(end)
	}
	return tokens
}

func (t *Tokenizer) leaveToExact(end int) {
	t.exactUntil, t.chunk.known = end, 0
}

func (t *Tokenizer) startChunk() {
	c := &t.chunk
	c.start, c.known, c.end = t.pos, t.pos, min(t.pos+chunkBytes, len(t.text))
	// Speculating costs the same however short the text is, about as much as
	// two lanes take alone.
	if c.speculated = c.end-c.start > 2*laneBytes; c.speculated {
		speculate(t.pack.Kernel, &t.pack.Lanes, (*[chunkBytes]uint16)(c.states[:]), (*[chunkBytes]byte)(t.readable(chunkBytes)))
	}
}

// readable returns size bytes that start with the text from t.pos on.
func (t *Tokenizer) readable(size int) []byte {
	rest := t.text[t.pos:]
	if len(rest) >= size {
		return rest[:size]
	}
	copy(t.chunk.padded[:], rest)
	return t.chunk.padded[:size]
}

// repairLanes makes the states of a piece true, up to the first stuck one.
func (t *Tokenizer) repairLanes() {
	c, lanes := &t.chunk, &t.pack.Lanes
	for left, stuck := pieceLanes, false; left > 0 && !stuck && c.known < c.end; left-- {
		from, to := c.known-c.start, min(c.end-c.start, ((c.known-c.start)/laneBytes+1)*laneBytes)
		state := lanes.Initial
		if c.known > t.pos {
			state = c.states[from-1]
		}
		stuck = repair(lanes, state, c.states[from:to], t.text[c.known:], c.speculated)
		c.known = c.start + to
	}
}

// repair overwrites states with the true ones, as far as they differ. It stops
// and reports true if the automaton gets stuck before that.
func repair(lanes *lexer.Lanes, from uint16, states []uint16, text []byte, speculated bool) bool {
	columns, transitions, stuck := lanes.Columns, lanes.Transitions, uint(lanes.FirstStuck)
	state := uint(from)
	for i, b := range text[:len(states)] {
		state = uint(transitions[uint(columns[b])+state])
		if speculated && states[i] == uint16(state) {
			break
		}
		if states[i] = uint16(state); state >= stuck {
			return true
		}
	}
	return false
}

// markPiece fills the blocks, and returns how many bytes come before a stuck state.
func (t *Tokenizer) markPiece(states []uint16, length int) int {
	count := (length + blockBytes - 1) / blockBytes
	size := count * blockBytes
	clean := blockBytes * mark(t.pack.Kernel, t.chunk.blocks[:count], states[:size], t.readable(size), &t.bounds)
	for stuck := t.pack.Lanes.FirstStuck; clean < length; clean++ {
		if states[clean] >= stuck {
			return clean
		}
	}
	return length
}

// emitPiece returns the tokens that end within length bytes, and moves to the
// start of the unfinished one.
func (t *Tokenizer) emitPiece(states []uint16, length int) []Token {
	blocks := trimBlocks(t.chunk.blocks[:], length)
	if len(blocks) == 0 {
		return nil
	}
	first := Token{Span: Span{Start: t.pos}, Position: saturated(t.at)}
	tokens := t.batch[:emit(t.pack.Kernel, &t.batch, &t.chunk.list, blocks, states, t.pack.Lanes.Outcomes, &first)]
	t.correctColumns(tokens, blocks)

	unfinished := &tokens[len(tokens)-1]
	t.pos, t.at = unfinished.Start, position.Position{Line: int64(unfinished.Line), Column: int64(unfinished.Column)}
	tokens = tokens[:len(tokens)-1]
	if t.options.ShowSkipped {
		return tokens
	}
	return t.dropSkipped(tokens, t.text[first.Start:t.pos])
}

// trimBlocks returns the blocks up to the last start within length bytes. That
// last token is unfinished. It is made a shown one of one byte, so that emitting
// it gives the position to go on from.
func trimBlocks(blocks []block, length int) []block {
	blocks = blocks[:(length+blockBytes-1)/blockBytes]
	if tail := length % blockBytes; tail != 0 {
		blocks[len(blocks)-1].starts &= 1<<tail - 1
	}
	for len(blocks) > 0 && blocks[len(blocks)-1].starts == 0 {
		blocks = blocks[:len(blocks)-1]
	}
	if len(blocks) == 0 {
		return nil
	}
	last := &blocks[len(blocks)-1]
	last.nextStart = uint64(bits.Len64(last.starts))
	last.shown = last.shown&last.starts | 1<<(last.nextStart-1)
	return blocks
}

// correctColumns turns columns that count bytes into ones that count characters.
// The tokens lie in a piece that starts at t.pos.
func (t *Tokenizer) correctColumns(tokens []Token, blocks []block) {
	high := t.pos + nextHigh(blocks, 0)
	if high >= tokens[len(tokens)-1].Start {
		return
	}
	var line, surplus int32
	counted := 0
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Line != line && tokens[i].Start <= high {
			// Most lines have no such byte.
			if i += sort.Search(len(tokens)-i, func(n int) bool { return tokens[i+n].Start > high }); i == len(tokens) {
				return
			}
		}
		token := &tokens[i]
		if token.Line != line {
			line, counted, surplus = token.Line, token.Start-int(token.Column)+1, 0
		}
		if high < token.Start {
			passed := t.text[max(counted, high):token.Start]
			surplus += int32(len(passed) - position.Columns(passed))
			high = t.pos + nextHigh(blocks, token.Start-t.pos)
		}
		token.Column -= surplus
	}
}

// nextHigh returns the first byte beyond ASCII at or after from, or the blocks' end.
func nextHigh(blocks []block, from int) int {
	wanted := ^uint64(0) << (uint(from) % blockBytes)
	for i := uint(from) / blockBytes; i < uint(len(blocks)); i++ {
		if high := blocks[i].high & wanted; high != 0 {
			return int(i)*blockBytes + bits.TrailingZeros64(high)
		}
		wanted = ^uint64(0)
	}
	return len(blocks) * blockBytes
}

// dropSkipped takes out the tokens whose first byte did not show that they are
// skipped. In some dialects they are rare, so it first looks for such a byte.
func (t *Tokenizer) dropSkipped(tokens []Token, text []byte) []Token {
	if !slices.ContainsFunc(t.pack.Lanes.LateSkips, func(b byte) bool { return bytes.IndexByte(text, b) >= 0 }) {
		return tokens
	}
	kept, skipped := 0, t.pack.Lexer.Skipped
	for _, token := range tokens {
		if skipped[token.Kind] == 0 {
			tokens[kept] = token
			kept++
		}
	}
	return tokens[:kept]
}

package lexer

import (
	"bytes"
	"math/bits"
	"slices"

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
// Steps 2 to 4 take a segment at a time: from the unfinished token to a lane's end.
const (
	laneBytes  = lexer.LaneBytes
	chunkBytes = lexer.LaneCount * laneBytes
	blockBytes = 64

	// A token longer than this is left to the exact lexer, whose vector kernels
	// pass long runs faster.
	longToken = laneBytes
	// Each segment has a fixed cost, but its tokens must stay in the first-level cache.
	segmentBytes = lexer.SegmentBytes
	segmentLanes = (segmentBytes - longToken) / laneBytes
	// A segment's last block may reach past its end.
	mostBlocks = segmentBytes/blockBytes + 1

	// The lanes pay off if they get this far before they are stuck again.
	worthwhileBytes = 32
	mostBackoff     = 4096
	leastReach      = 2 * blockBytes
	// For so few tokens in a chunk, the exact lexer is cheaper than sorting characters.
	mostWideStops = 3
)

// block describes 64 bytes of a segment, with a bit for each.
type block struct {
	starts   uint64 // first bytes of tokens
	shown    uint64 // those of them that may be shown
	newlines uint64
	// high marks the bytes beyond ASCII. For emitWide it marks only the continuations.
	high uint64
	// nextStart is the first start after this block, counted from its first byte.
	nextStart uint64
}

// bounds are the states that marking compares with. A state starts a token if it
// lies above the first, a shown one if above the second, and either only if below
// the third. The fourth is the first stuck state.
type bounds [4]int16

// set writes in place, as loading all four just after storing each would stall.
func (b *bounds) set(lanes *lexer.Lanes, showSkipped bool) {
	shown := lanes.FirstStart
	if showSkipped {
		shown = lanes.FirstSkippedStart
	}
	b[0], b[1], b[2], b[3] = int16(lanes.FirstSkippedStart)-1, int16(shown)-1, int16(lanes.FirstInside), int16(lanes.FirstStuck)
}

// chunk is the text whose states are at hand.
type chunk struct {
	states [chunkBytes + blockBytes]uint16
	list   listing
	// padded is a copy of text that is too near the end for a kernel's loads.
	padded [chunkBytes]byte
	blocks [mostBlocks]block
	sorted sortedText

	// The automaton reads the symbols, from the chunk's start on, by the table.
	// If wide is set they are the sorted text, and else the text itself.
	symbols []byte
	table   *lexer.Table
	wide    bool
	// wideStops counts the characters beyond ASCII at which this chunk was stuck.
	wideStops int

	start, end int
	// known is the end of the states that are true, from the unfinished token on.
	known int
	// speculated is set when the states past known hold guesses.
	speculated bool
	// backoff is how much text the exact lexer takes on top of a stuck token.
	backoff int
	// reach is how far a segment may go past known. What follows a wrong guess is work
	// in vain, so segments are short where those are frequent.
	reach int
}

// nextSegment returns the tokens that end in the next segment.
func (t *Tokenizer) nextSegment() []Token {
	c := &t.chunk
	if c.known = max(c.known, t.pos); c.known >= c.end {
		t.startChunk()
	}
	t.repairLanes()
	start, end := t.pos, c.known
	states := c.states[start-c.start:]
	length := t.markSegment(states, end-start)
	tokens, stop := t.emitSegment(states, length)
	c.reach = min(2*c.reach, segmentBytes)
	switch {
	case stop == wrongGuess:
		c.reach = max(c.reach/8, leastReach)
		t.leaveToExact(t.pos + c.backOff(t.pos-start))
	case stop == pastLimit:
		t.leaveToExact(t.pos + 1 + c.backOff(t.pos-start))
	case start+length < end && t.turnsWide(t.text[start+length]):
		c.known, c.end = 0, 0
	case start+length < end:
		t.leaveToExact(max(start+length, t.pos+1) + c.backOff(t.pos-start))
	case end == len(t.text) || end-t.pos > longToken:
		t.leaveToExact(end)
	}
	return tokens
}

// backOff returns how much more text the exact lexer should take, given how far the lanes got.
func (c *chunk) backOff(progress int) int {
	c.backoff = min(2*c.backoff+worthwhileBytes, mostBackoff)
	if progress >= worthwhileBytes {
		c.backoff = 0
	}
	return c.backoff
}

// turnsWide reports whether to start the chunk again with its characters sorted,
// now that it is stuck at a byte.
func (t *Tokenizer) turnsWide(b byte) bool {
	c := &t.chunk
	if b < lexer.High || c.wide || !t.pack.Lanes.HasWideColumns() {
		return false
	}
	c.wideStops++
	c.wide = c.wideStops > mostWideStops
	return c.wide
}

func (t *Tokenizer) leaveToExact(end int) {
	t.exactUntil, t.chunk.known = end, 0
}

func (t *Tokenizer) startChunk() {
	c, lanes := &t.chunk, &t.pack.Lanes
	c.start, c.known, c.end = t.pos, t.pos, min(t.pos+chunkBytes, len(t.text))
	c.symbols, c.table, c.wideStops = t.text[c.start:c.end], &lanes.Stored, 0
	if c.wide || len(lanes.Shortcuts) > 0 {
		extension := lanes.Extension(&t.pack.Lexer, &t.pack.Vocabulary)
		c.table = &extension.Bytes
		if c.wide = c.wide && c.sorted.sort(t.pack.Kernel, extension, &t.pack.Lexer, t.text[c.start:], c.end-c.start); c.wide {
			c.symbols, c.table = c.sorted.symbols[:c.end-c.start], &extension.Symbols
		}
	}
	// Speculating costs the same however short the text is, about as much as
	// two lanes take alone.
	if c.speculated = c.end-c.start > 2*laneBytes; c.speculated {
		symbols := c.sorted.symbols[:]
		if !c.wide {
			symbols = t.readable(chunkBytes)
		}
		speculate(t.pack.Kernel, c.table, lanes.Initial, (*[chunkBytes]uint16)(c.states[:]), (*[chunkBytes]byte)(symbols))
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

// markSegment fills the blocks, and returns how many bytes come before a stuck state.
func (t *Tokenizer) markSegment(states []uint16, length int) int {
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

// emitSegment returns the tokens that end within length bytes, and moves to the
// start of the unfinished one.
func (t *Tokenizer) emitSegment(states []uint16, length int) ([]Token, stop) {
	blocks := trimBlocks(t.chunk.blocks[:], length)
	if len(blocks) == 0 {
		return nil, wholeSegment
	}
	first := Token{Span: Span{Start: t.pos}, Position: saturated(t.at)}
	var tokens []Token
	if c, kernel := &t.chunk, t.pack.Kernel; c.wide {
		c.sorted.markContinuations(blocks, t.pos-c.start)
		tokens = t.batch[:emitWide(kernel, &t.batch, &c.list, blocks, states, t.pack.Lanes.Emitted, &first)]
	} else {
		tokens = t.batch[:emit(kernel, &t.batch, &c.list, blocks, states, t.pack.Lanes.Emitted, &first)]
		t.correctColumns(tokens, blocks)
	}

	if t.pack.Lexer.Stateful.Present() {
		return t.applyState(tokens)
	}
	t.moveTo(&tokens[len(tokens)-1])
	tokens, text := tokens[:len(tokens)-1], t.text[first.Start:t.pos]
	// In some dialects late skips are rare, so first look for a byte that starts one.
	if !t.options.ShowSkipped && slices.ContainsFunc(t.pack.Lanes.LateSkips, func(b byte) bool { return bytes.IndexByte(text, b) >= 0 }) {
		tokens = t.dropSkipped(tokens)
	}
	return tokens, wholeSegment
}

// moveTo moves to the start of a token.
func (t *Tokenizer) moveTo(token *Token) {
	t.pos, t.at = token.Start, position.Position{Line: int64(token.Line), Column: int64(token.Column)}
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

// dropSkipped takes out the tokens whose first byte did not show that they are skipped.
func (t *Tokenizer) dropSkipped(tokens []Token) []Token {
	kept, skipped := 0, t.pack.Lexer.Skipped
	for _, token := range tokens {
		// Copying each token leaves no branch to mispredict.
		if tokens[kept] = token; skipped[token.Kind] == 0 {
			kept++
		}
	}
	return tokens[:kept]
}

package dfa

// minimize merges the states that accept the same texts, by Hopcroft's algorithm.
func minimize(d *DFA) *DFA {
	blocks := newBlocks(d.Len())
	for s, accepts := range d.Accepting {
		if accepts {
			blocks.mark(State(s))
		}
	}
	blocks.split()
	into := newIncoming(d)
	sources := make([][]State, d.classes)
	// A split always gives the new number to the smaller half, so using each new block once is enough.
	for splitter := 1; splitter < len(blocks.spans); splitter++ {
		span := blocks.spans[splitter]
		for _, s := range blocks.states[span.start:span.end] {
			for _, edge := range into[s] {
				class := int(edge) % d.classes
				sources[class] = append(sources[class], State(int(edge)/d.classes))
			}
		}
		for class, states := range sources {
			for _, s := range states {
				blocks.mark(s)
			}
			blocks.split()
			sources[class] = states[:0]
		}
	}
	return quotient(d, blocks.blockOf)
}

// newIncoming lists, for each state, the transitions that lead to it, as indexes into d.next.
func newIncoming(d *DFA) [][]uint32 {
	into := make([][]uint32, d.Len())
	for edge, target := range d.next {
		into[target] = append(into[target], uint32(edge))
	}
	return into
}

// quotient builds the automaton that has one state per block.
func quotient(d *DFA, blockOf []int) *DFA {
	out := &DFA{classes: d.classes}
	numbers := make([]State, d.Len()) // per block; Dead until it is reached
	samples := []State{Dead}
	number := func(s State) State {
		block := blockOf[s]
		if numbers[block] == Dead && block != blockOf[Dead] {
			numbers[block] = State(len(samples))
			samples = append(samples, s)
		}
		return numbers[block]
	}
	out.Start = number(d.Start)
	for out.Len() < len(samples) {
		sample := samples[out.Len()]
		out.Accepting = append(out.Accepting, d.Accepting[sample])
		for class := range d.classes {
			out.next = append(out.next, number(d.Step(sample, class)))
		}
	}
	return out
}

// blocks is a partition of states that can be refined in time proportional to the states marked.
type blocks struct {
	states  []State // grouped by block; a block's marked states come first
	place   []int   // of each state in states
	blockOf []int
	spans   []span
	touched []int // blocks with a marked state
}

type span struct{ start, marked, end int }

func newBlocks(n int) *blocks {
	b := &blocks{states: make([]State, n), place: make([]int, n), blockOf: make([]int, n), spans: []span{{end: n}}}
	for s := range n {
		b.states[s], b.place[s] = State(s), s
	}
	return b
}

// mark marks a state that is not marked yet.
func (b *blocks) mark(s State) {
	block := &b.spans[b.blockOf[s]]
	if block.marked == 0 {
		b.touched = append(b.touched, b.blockOf[s])
	}
	from, to := b.place[s], block.start+block.marked
	other := b.states[to]
	b.states[from], b.states[to] = other, s
	b.place[other], b.place[s] = from, to
	block.marked++
}

// split parts the marked states of each block from the rest, and clears the marks.
func (b *blocks) split() {
	for _, block := range b.touched {
		old := b.spans[block]
		middle := old.start + old.marked
		small, large := span{start: old.start, end: middle}, span{start: middle, end: old.end}
		if old.marked > old.end-middle {
			small, large = large, small
		}
		b.spans[block] = large
		if small.start == small.end {
			continue
		}
		for _, s := range b.states[small.start:small.end] {
			b.blockOf[s] = len(b.spans)
		}
		b.spans = append(b.spans, small)
	}
	b.touched = b.touched[:0]
}

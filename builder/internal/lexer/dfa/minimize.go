package dfa

// minimize merges the states that accept the same texts, by Hopcroft's algorithm.
func minimize(d *DFA) *DFA {
	cells := newCells(d.Len())
	for s, accepts := range d.Accepting {
		if accepts {
			cells.mark(State(s))
		}
	}
	cells.split()
	into := newIncoming(d)
	sources := make([][]State, d.classes)
	// A split always gives the new number to the smaller half, so using each new cell once is enough.
	for splitter := 1; splitter < len(cells.spans); splitter++ {
		span := cells.spans[splitter]
		for _, s := range cells.states[span.start:span.end] {
			for _, edge := range into[s] {
				class := int(edge) % d.classes
				sources[class] = append(sources[class], State(int(edge)/d.classes))
			}
		}
		for class, states := range sources {
			for _, s := range states {
				cells.mark(s)
			}
			cells.split()
			sources[class] = states[:0]
		}
	}
	return quotient(d, cells.cellOf)
}

// newIncoming lists, for each state, the transitions that lead to it, as indexes into d.next.
func newIncoming(d *DFA) [][]uint32 {
	into := make([][]uint32, d.Len())
	for edge, target := range d.next {
		into[target] = append(into[target], uint32(edge))
	}
	return into
}

// quotient builds the automaton that has one state per cell.
func quotient(d *DFA, cellOf []int) *DFA {
	out := &DFA{classes: d.classes}
	numbers := make([]State, d.Len()) // per cell; Dead until it is reached
	samples := []State{Dead}
	number := func(s State) State {
		cell := cellOf[s]
		if numbers[cell] == Dead && cell != cellOf[Dead] {
			numbers[cell] = State(len(samples))
			samples = append(samples, s)
		}
		return numbers[cell]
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

// cells is a partition of states that can be refined in time proportional to the states marked.
type cells struct {
	states  []State // grouped by cell; a cell's marked states come first
	place   []int   // of each state in states
	cellOf  []int
	spans   []span
	touched []int // cells with a marked state
}

type span struct{ start, marked, end int }

func newCells(n int) *cells {
	b := &cells{states: make([]State, n), place: make([]int, n), cellOf: make([]int, n), spans: []span{{end: n}}}
	for s := range n {
		b.states[s], b.place[s] = State(s), s
	}
	return b
}

// mark marks a state that is not marked yet.
func (b *cells) mark(s State) {
	cell := &b.spans[b.cellOf[s]]
	if cell.marked == 0 {
		b.touched = append(b.touched, b.cellOf[s])
	}
	from, to := b.place[s], cell.start+cell.marked
	other := b.states[to]
	b.states[from], b.states[to] = other, s
	b.place[other], b.place[s] = from, to
	cell.marked++
}

// split parts the marked states of each cell from the rest, and clears the marks.
func (b *cells) split() {
	for _, cell := range b.touched {
		old := b.spans[cell]
		middle := old.start + old.marked
		small, large := span{start: old.start, end: middle}, span{start: middle, end: old.end}
		if old.marked > old.end-middle {
			small, large = large, small
		}
		b.spans[cell] = large
		if small.start == small.end {
			continue
		}
		for _, s := range b.states[small.start:small.end] {
			b.cellOf[s] = len(b.spans)
		}
		b.spans = append(b.spans, small)
	}
	b.touched = b.touched[:0]
}

package exact

import "maps"

// memo keeps lexing linear. Taking the longest match means reading ahead and
// rewinding, and on `aaaa...` the pattern `a*b` would read to the end from each
// position. So once an attempt has read far in vain, later ones over that
// stretch note their state at checkpoints, along with how they turned out. An
// attempt that reaches a checkpoint in a noted state must turn out the same.
type memo struct {
	// horizon is the end of the text that was read in vain.
	horizon int
	// spacing is the distance between checkpoints, a power of two.
	spacing int
	// capacity bounds ends by the size of the text, whatever the dialect.
	capacity int
	// ends holds the end of the longest match past a visit, or 0 for none.
	ends    map[visit]int
	pruneAt int
	pending []visit
}

// visit is an attempt in some state at the first character past a checkpoint.
type visit struct{ state, pos int }

const (
	closestSpacing = 32
	leastCapacity  = 1 << 16
)

func (m *memo) reset(textLength int) {
	m.horizon, m.spacing, m.capacity = 0, closestSpacing, max(leastCapacity, textLength/16)
	m.ends, m.pruneAt, m.pending = nil, keptScratch, nil
}

// wasted notes that the text between two positions was read and not consumed.
func (m *memo) wasted(from, to int) {
	if to-from > closestSpacing {
		m.horizon = max(m.horizon, to)
	}
}

func (m *memo) covers(pos int) bool { return pos < m.horizon }

// trail is the checkpoints that one attempt passes.
type trail struct {
	*memo
	// next is the next checkpoint.
	next int
}

func (m *memo) startTrail(pos int) trail {
	if len(m.ends) > m.pruneAt {
		m.prune(pos)
	}
	m.pending = m.pending[:0]
	return trail{m, m.checkpointAfter(pos)}
}

func (m *memo) checkpointAfter(pos int) int { return pos | (m.spacing - 1) + 1 }

// prune drops what lies behind pos, and thins out the rest if there is too much.
func (m *memo) prune(pos int) {
	maps.DeleteFunc(m.ends, func(v visit, _ int) bool { return v.pos < pos })
	if len(m.ends) > m.capacity {
		maps.DeleteFunc(m.ends, func(v visit, _ int) bool { return v.pos&m.spacing != 0 })
		m.spacing *= 2
	}
	m.pruneAt = 2*len(m.ends) + keptScratch
}

// visit returns the end that an earlier attempt found from this state and position.
func (t *trail) visit(state, pos int) (int, bool) {
	if pos < t.next {
		return 0, false
	}
	return t.visitCheckpoint(visit{state, pos})
}

func (t *trail) visitCheckpoint(v visit) (int, bool) {
	t.next = t.checkpointAfter(v.pos)
	end, known := t.ends[v]
	if !known {
		t.pending = append(t.pending, v)
	}
	return end, known
}

// finish notes where the attempt's longest match ended.
func (t *trail) finish(end int) {
	if t.ends == nil && len(t.pending) > 0 {
		t.ends = map[visit]int{}
	}
	for _, v := range t.pending {
		if end < v.pos {
			end = 0
		}
		t.ends[v] = end
	}
}

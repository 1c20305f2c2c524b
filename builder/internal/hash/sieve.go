package hash

import (
	"github.com/triepack/triepack/internal/section/hash"
)

// sieve tests many candidate constants against one set of values.
type sieve struct {
	values []uint64
	// marks says, by slot, which value took it in which round, so that no round
	// has to clear it.
	marks []mark
	round int
}

type mark struct{ round, index int }

func newSieve(values []uint64, slots int) *sieve {
	return &sieve{values: values, marks: make([]mark, slots)}
}

// separates reports whether the plan gives each value a slot of its own.
func (s *sieve) separates(plan *hash.Plan) bool {
	s.round++
	for i, value := range s.values {
		slot := &s.marks[plan.Slot(value)]
		if slot.round == s.round {
			promote(s.values, slot.index, i)
			return false
		}
		*slot = mark{s.round, i}
	}
	return true
}

// promote moves a pair that collided to the front. It is likely to collide under the
// next candidate too, which then fails at once: the killer heuristic of game search.
func promote[T any](items []T, first, second int) {
	a, b := items[first], items[second]
	copy(items[first+2:], items[first+1:second])
	copy(items[2:], items[:first])
	items[0], items[1] = a, b
}

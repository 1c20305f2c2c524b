package exact

import "testing"

// Attempts that never fall in step would fill the memo with states times text.
func TestTheMemoStaysBoundedAndKeepsWhatItMust(t *testing.T) {
	const length, states = 1 << 14, 1000
	var m memo
	m.reset(length)
	attempt := func(state int) (known bool) {
		trail := m.startTrail(0)
		for pos := 0; pos < length && !known; pos += closestSpacing {
			_, known = trail.visit(state, pos)
		}
		trail.finish(0)
		return known
	}
	for state := range states {
		if attempt(state) {
			t.Fatalf("state %d was known before its first attempt", state)
		}
		if len(m.ends) > 3*m.capacity {
			t.Fatalf("%d entries for a capacity of %d", len(m.ends), m.capacity)
		}
	}
	if !attempt(0) {
		t.Error("the first attempt was forgotten")
	}
}

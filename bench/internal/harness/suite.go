// Package harness runs triepack and its peers against each other.
//
// A suite is a list of cases. A case enters several ways of doing one piece of
// work; the harness checks that they find the same things, and then times one
// pass of each in turn, round after round, so that a change in the machine's
// speed falls on all alike.
package harness

// A Suite is a named group of cases.
type Suite struct {
	Name  string
	cases []definition
}

type definition struct {
	name  string
	setup func(*Case)
}

// Case adds a case. Its setup is called only if the case is chosen to run, and
// is not timed.
func (s *Suite) Case(name string, setup func(*Case)) {
	s.cases = append(s.cases, definition{name, setup})
}

// A Digest sums up a set of pairs, whatever their order. The native peers
// compute the same sum.
type Digest uint64

// Add puts a pair into the set.
func (d *Digest) Add(a, b int) {
	x := uint64(a+1)*0x9E3779B97F4A7C15 ^ uint64(b+1)*0xC2B2AE3D27D4EB4F
	*d += Digest((x ^ x>>29) * 0xBF58476D1CE4E5B9)
}

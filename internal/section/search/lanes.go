package search

// What the automaton's kernels and their generator agree on.
const (
	// TableLanes is how many lanes run through a full table at once.
	TableLanes = 8
	// LaneGroup is how many lanes of a double array a kernel takes at once.
	LaneGroup = 4
)

// Lane is a run through a double array. It reads text[At] next, and text[Last] last.
type Lane struct {
	// Child is where the Class of text[At] may lead, and Failure the state if it does not.
	Child, Failure, Class uint32
	At, Last              int32
}

// Aim readies a lane for its step from a state, on a byte of some class.
func (l *Lane) Aim(state Unit, class uint8) {
	l.Child, l.Failure, l.Class = state.Base()+uint32(class), state.Failure(), uint32(class)
}

package lexstate

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/lexer"
)

// Stack is the stack of modes.
type Stack struct {
	// modes holds it from index 2 on. MainMode stands twice below it, so that the
	// two topmost can always be read.
	modes [2 + format.MaxModeDepth]uint8
	depth int
}

// Mode returns the current mode.
func (s *Stack) Mode() int { return int(s.modes[s.depth+1]) }

// Below returns the mode that a pop would return to.
func (s *Stack) Below() int { return int(s.modes[s.depth]) }

// Depth returns the number of modes on the stack.
func (s *Stack) Depth() int { return s.depth }

// CanSwitch reports whether the stack has room for an action's push.
func (s *Stack) CanSwitch(action lexer.Action) bool {
	return s.depth < format.MaxModeDepth || action.Push == 0 || action.Pop != 0
}

// Switch pops and pushes as an action says, if CanSwitch allows it.
func (s *Stack) Switch(action lexer.Action) {
	s.depth = max(s.depth-int(action.Pop), 0)
	if action.Push != 0 {
		s.depth++
		s.modes[s.depth+1] = uint8(action.Push - 1)
	}
}

// Slots returns the stack's places, for a loop that keeps the depth in a register
// and ends with SetDepth.
func (s *Stack) Slots() *[format.MaxModeDepth]uint8 {
	return (*[format.MaxModeDepth]uint8)(s.modes[2:])
}

// SetDepth says how many of the slots are in use.
func (s *Stack) SetDepth(depth int) { s.depth = depth }

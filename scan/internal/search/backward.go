package search

import (
	"math"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// Each step of an automaton waits for the load of the last. So a chunk is cut into
// lanes, which take their steps in turn. A lane starts from the root, as a guess, and
// is then repaired: the true state from the lane after it is carried on until the two
// agree, which they do within the length of a key. At worst each byte is read twice.
const (
	tableLanes, arrayLanes = search.TableLanes, 16
	// A double array that no cache holds gets more lanes, to wait for more loads at once.
	// Each costs a repair, so it must have wideLane bytes.
	maxLanes, wideLane = 64, 128
	// minLane is the fewest bytes that are worth a lane.
	minLane = 8
	// maxRun bounds a call of a kernel, which can't be preempted.
	maxRun = 20 << 10
)

// runBackward sets states[i] to the backward automaton's state after it has read
// text from its end down to text[i]. It returns the steps that it took, and whether the
// lanes were in vain, since most of what they read was read again.
func runBackward(p *section.Pack, text []byte, states []uint32) (steps int, inVain bool) {
	a, state := &p.Filter.Backward, uint32(0)
	lanes := tableLanes
	if !a.HasTable() {
		lanes = arrayLanes
	}
	size, repaired := len(text), 0
	for len(text) > lanes*minLane {
		lanes := lanes
		if len(a.Units) > cachedUnits {
			lanes = max(min(len(text)/wideLane, lanes+2*len(a.Units)/cachedUnits, maxLanes), lanes)
		}
		width := min(len(text)-1, maxRun) / lanes
		from := len(text) - lanes*width
		if a.HasTable() {
			runTable(p.Kernel, a, text[from:], states[from:len(text)])
			steps += lanes * width
		} else {
			steps += runArray(p.Kernel, a, text[from-1:], states[from-1:len(text)], lanes)
		}
		for end := len(text); end > from; end -= width {
			repaired += repair(a, state, text[end-width:end], states[end-width:end])
			state = states[end-width]
		}
		text = text[:from]
	}
	return steps + repaired + runAlone(a, state, text, states), repaired > size*3/4
}

// runAlone is runBackward in one lane, from a true state.
func runAlone(a *search.Automaton, state uint32, text []byte, states []uint32) (steps int) {
	for i := range states[:len(text)] {
		states[i] = math.MaxUint32 // No state agrees with it.
	}
	return repair(a, state, text, states)
}

// repair carries a true state down a lane, and returns the steps that it took.
func repair(a *search.Automaton, state uint32, text []byte, states []uint32) int {
	if a.HasTable() {
		return repairInTable(a.Table, a.Columns, state, text, states[:len(text)])
	}
	return repairInArray(a.Units, (*[256]uint8)(a.Classes), state, text, states[:len(text)])
}

func repairInTable(table []uint16, columns *[256]uint32, state uint32, text []byte, states []uint32) int {
	for i := len(text) - 1; i >= 0; i-- {
		if state = uint32(table[columns[text[i]]+state]); states[i] == state {
			return len(text) - i
		}
		states[i] = state
	}
	return len(text)
}

// repairInArray rests on checkBackward for a root that never fails.
func repairInArray(units []search.Unit, classes *[256]uint8, state uint32, text []byte, states []uint32) (steps int) {
	unit := units[state]
	for i := len(text) - 1; i >= 0; steps++ {
		class := classes[text[i]]
		child := unit.Base() + uint32(class)
		if units[child].Label() != class {
			unit = units[unit.Failure()]
			continue
		}
		if states[i] == child {
			return steps + 1
		}
		states[i], unit = child, units[child]
		i--
	}
	return steps
}

// runTablePortable runs tableLanes lanes of equal width, each from the root. It takes
// four at a time, for which there are registers.
func runTablePortable(a *search.Automaton, text []byte, states []uint32) {
	table, columns, width := a.Table, a.Columns, len(text)/tableLanes
	states = states[:len(text)]
	for first := 0; first < len(text); first += 4 * width {
		var s0, s1, s2, s3 uint32
		for i := first + width - 1; i >= first; i-- {
			s0 = uint32(table[columns[text[i]]+s0])
			s1 = uint32(table[columns[text[i+width]]+s1])
			s2 = uint32(table[columns[text[i+2*width]]+s2])
			s3 = uint32(table[columns[text[i+3*width]]+s3])
			states[i], states[i+width], states[i+2*width], states[i+3*width] = s0, s1, s2, s3
		}
	}
}

// runArray runs so many lanes of equal width through text[1:], each from the root,
// and returns the steps that they took. A step looks at the byte before its own.
//
// A failure reads no byte, so lanes end at different times. But no step reads two, so
// all can take as many steps as the foremost has bytes left.
func runArray(kernel cpu.Kernel, a *search.Automaton, text []byte, states []uint32, count int) (steps int) {
	var all [maxLanes]search.Lane
	width := int32((len(text) - 1) / count)
	for i := range int32(count) {
		all[i] = search.Lane{At: (i + 1) * width, Last: i*width + 1}
		all[i].Aim(a.Units[0], a.Classes[text[all[i].At]])
	}
	for lanes, rounds := all[:count], width; len(lanes) > 0; {
		// Copies fill the last group. They take the same steps, and store the same states.
		groups := lanes
		for len(groups)%search.LaneGroup != 0 {
			groups = append(groups, lanes[0])
		}
		stepLanes(kernel, a, text, states, groups, int(rounds))
		steps += len(lanes) * int(rounds)
		running := lanes[:0]
		rounds = width
		for _, l := range lanes {
			if l.At >= l.Last {
				running, rounds = append(running, l), min(rounds, l.At-l.Last+1)
			}
		}
		lanes = running
	}
	return steps
}

// stepLanesPortable has each lane take so many steps, with no branch on the text.
// After a failure it stores a state that the lane's next step overwrites.
func stepLanesPortable(a *search.Automaton, text []byte, states []uint32, lanes []search.Lane, rounds int) {
	units, classes := a.Units, (*[256]uint8)(a.Classes)
	states = states[:len(text)]
	for range rounds {
		for i := range lanes {
			l := &lanes[i]
			hit := (int32(uint32(units[l.Child].Label())^l.Class) - 1) >> 31
			state, at := l.Failure^(l.Failure^l.Child)&uint32(hit), l.At
			states[at], l.At = state, at+hit
			class := classes[text[at+hit]]
			// Class 0 goes on from the root, which spares it the whole failure chain.
			l.Aim(units[state&uint32(-int32(class)>>31)], class)
		}
	}
}

// resolveHopsPortable replaces states[from:] by outputs, and fills ends, as segment
// says. Past the last key the output is 0.
func resolveHopsPortable(outputs []search.Output, states, ends []uint32, from int) {
	var next search.Output
	var end uint32
	ends = ends[:len(states)]
	for i := len(states) - 1; i >= from; i-- {
		output := outputs[states[i]]
		if length := uint32(output.CappedLength()); length != 0 {
			next, end = output, uint32(i)+length
		}
		states[i], ends[i] = uint32(next), end
	}
}

// dropInsideWords gives the root, which has no key, to each start between two ASCII
// characters of one word.
func dropInsideWords(inside *search.InsideWords, text []byte, states []uint32) {
	states = states[:len(text)]
	var before uint32
	for i, b := range text {
		both := uint32(inside[b])
		states[i] &= before&both - 1
		before = both >> 1
	}
}

// dropInsideCharactersPortable gives the root to each start inside a character. No key
// starts there, and a large automaton's outputs cost a cache miss each.
func dropInsideCharactersPortable(text []byte, states []uint32) {
	states = states[:len(text)]
	for i, b := range text {
		states[i] &= uint32(-int32(b&0xc0^0x80) >> 31)
	}
}

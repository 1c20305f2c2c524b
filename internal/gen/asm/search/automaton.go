package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/search"
)

// Many hosts forbid a load to pass a store whose address is unknown, to stop Spectre v4.
// A store's address must then not wait for a load, or each step takes a load's latency.

// runTable keeps each lane's state in a register, which takes all that there are. One
// index visits the lanes in turn, and then moves back to the first and a byte down.
func runTable() {
	function("runTableSSE", "func(table *uint16, columns *[256]uint32, text *byte, states *uint32, width int)")
	table, columns, text, states := pointer("table"), pointer("columns"), pointer("text"), pointer("states")
	width, at := argument("width"), GP64()
	LEAQ(Mem{Base: width, Disp: -1}, at)
	var lanes [search.TableLanes]GPVirtual
	for i := range lanes {
		lanes[i] = GP64()
		XORL(lanes[i].As32(), lanes[i].As32())
	}
	Label("round")
	for _, state := range lanes {
		b := GP64()
		MOVBLZX(text.Idx(at, 1), b.As32())
		ADDL(columns.Idx(b, 4), state.As32())
		MOVWLZX(table.Idx(state, 2), state.As32())
		MOVL(state.As32(), states.Idx(at, 4))
		ADDQ(width, at)
	}
	rewind := GP64()
	IMUL3Q(Imm(search.TableLanes), width, rewind)
	INCQ(rewind)
	SUBQ(rewind, at)
	JGE(LabelRef("round"))
	RET()
}

const laneBytes = uint64(unsafe.Sizeof(search.Lane{}))

func laneField(group Mem, lane int, field uintptr) Mem {
	return group.Offset(lane*int(laneBytes) + int(field))
}

// stepLanes keeps its lanes in memory, so that there can be enough of them to wait
// for a table that no cache holds. A step asks for the unit that the next will test.
func stepLanes() {
	function("stepLanesSSE", "func(units *uint64, classes *uint8, text *byte, states *uint32, lanes *uint32, count, rounds int)")
	units, classes, text, states := pointer("units"), pointer("classes"), pointer("text"), pointer("states")
	end, rounds, lane := argument("count"), AllocLocal(8), Mem{Base: GP64()}
	MOVQ(argument("rounds"), rounds)
	IMUL3Q(Imm(laneBytes), end, end)
	ADDQ(argument("lanes"), end)
	Label("round")
	Load(Param("lanes"), lane.Base)
	Label("group")
	var places [search.LaneGroup]GPVirtual
	for i := range places {
		places[i] = GP64()
		MOVL(laneField(lane, i, unsafe.Offsetof(search.Lane{}.At)), places[i].As32())
	}
	for i, at := range places {
		childField := laneField(lane, i, unsafe.Offsetof(search.Lane{}.Child))
		failureField := laneField(lane, i, unsafe.Offsetof(search.Lane{}.Failure))
		classField := laneField(lane, i, unsafe.Offsetof(search.Lane{}.Class))
		state, child, class := GP64(), GP64(), GP64()
		MOVL(childField, child.As32())
		MOVL(failureField, state.As32())
		MOVBLZX(units.Idx(child, 8), class.As32())
		XORL(classField, class.As32())
		CMPL(class.As32(), Imm(1)) // This sets the carry if the label is the class.
		CMOVLCS(child.As32(), state.As32())
		MOVL(state.As32(), states.Idx(at, 4))
		SBBL(Imm(0), at.As32())

		MOVBLZX(text.Idx(at, 1), class.As32())
		MOVBLZX(classes.Idx(class, 1), class.As32())
		TESTL(class.As32(), class.As32())
		CMOVLEQ(class.As32(), state.As32()) // Class 0 goes on from the root, state 0.
		MOVQ(units.Idx(state, 8), state)
		MOVQ(state, child)
		SHRQ(Imm(search.UnitBaseShift), child)
		ANDL(U32(search.UnitBaseMask), child.As32())
		ADDL(class.As32(), child.As32())
		SHRQ(Imm(search.UnitFailureShift), state)
		PREFETCHT0(units.Idx(child, 8))
		MOVL(child.As32(), childField)
		MOVL(state.As32(), failureField)
		MOVL(class.As32(), classField)
		MOVL(at.As32(), laneField(lane, i, unsafe.Offsetof(search.Lane{}.At)))
	}
	ADDQ(Imm(search.LaneGroup*laneBytes), lane.Base)
	CMPQ(lane.Base, end)
	JB(LabelRef("group"))
	DECQ(rounds)
	JNZ(LabelRef("round"))
	RET()
}

package validate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/triepack/triepack/internal/lexer/lanemodel"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

func checkLanes(pack *section.Pack) error {
	if !pack.Lanes.Present() {
		return nil
	}
	if err := firstFault(pack, checkLaneStates, checkOutcomes, checkWideColumns, checkShortcuts, checkContexts); err != nil {
		return err
	}
	pack.Lanes.Derive(&pack.Lexer)
	return nil
}

func checkLaneStates(pack *section.Pack) error {
	lanes := &pack.Lanes
	states := len(lanes.Outcomes)
	stride := min(lanes.Stride(), lexer.MaxLaneStates) &^ (lexer.LaneStrideUnit - 1)
	err := cmp.Or(
		checkLength(pack, "lanes.transitions", lanes.Transitions, lexer.LaneColumns*stride),
		checkCount(pack, "lanes.outcomes", lanes.Outcomes, states, 1, stride),
		checkStates(pack, "lanes.transitions", lanes.Transitions, states),
	)
	if err != nil {
		return err
	}
	if int(lanes.Initial) >= states {
		return malformedScalar(pack, "lanes", "initial", fmt.Sprintf("a state below %d", states), fmt.Sprint(lanes.Initial))
	}
	firsts := []uint16{lanes.FirstSkippedStart, lanes.FirstStart, lanes.FirstInside, lanes.FirstStuck}
	if !slices.IsSorted(firsts) || int(lanes.FirstStuck) >= states {
		return malformedScalar(pack, "lanes", "first_stuck", fmt.Sprintf("ascending states below %d", states), fmt.Sprint(firsts))
	}
	return nil
}

func checkOutcomes(pack *section.Pack) error {
	kinds, keys, leastKey := pack.Lexer.Kinds.Len(), pack.Keys.Len(), int32(-1)
	if pack.Lexer.Stateful.Present() {
		leastKey = lexer.SwitchKey(int32(len(pack.Lexer.Rules) - 1))
	}
	for i, outcome := range pack.Lanes.Outcomes {
		if outcome.Kind < 0 || int(outcome.Kind) >= kinds || outcome.Key < leastKey || int(outcome.Key) >= keys {
			expected := fmt.Sprintf("a kind below %d, and a key from %d and below %d", kinds, leastKey, keys)
			return malformed(pack, "lanes.outcomes", pack.Lanes.Outcomes, i, expected, fmt.Sprintf("%+v", outcome))
		}
	}
	return nil
}

func checkWideColumns(pack *section.Pack) error {
	lanes := &pack.Lanes
	columns, mostClasses := 0, lexer.MaxWideClasses
	if len(lanes.WideClasses) > 0 {
		columns = 1 + min(len(lanes.WideClasses), mostClasses)
	}
	if lanes.Stride() > lexer.MaxWideLaneStates {
		mostClasses = 0
	}
	return cmp.Or(
		checkCount(pack, "lanes.wide_classes", lanes.WideClasses, len(lanes.WideClasses), 0, mostClasses),
		checkBelow(pack, "lanes.wide_classes", lanes.WideClasses, int(pack.Lexer.ClassCount)),
		checkLength(pack, "lanes.wide_transitions", lanes.WideTransitions, columns*lanes.Stride()),
		checkStates(pack, "lanes.wide_transitions", lanes.WideTransitions, len(lanes.Outcomes)),
	)
}

func checkShortcuts(pack *section.Pack) error {
	lanes := &pack.Lanes
	for i, shortcut := range lanes.Shortcuts {
		if shortcut.Index >= uint32(len(lanes.Transitions)) || shortcut.State >= uint32(len(lanes.Outcomes)) {
			expected := fmt.Sprintf("an index below %d and a state below %d", len(lanes.Transitions), len(lanes.Outcomes))
			return malformed(pack, "lanes.shortcuts", lanes.Shortcuts, i, expected, fmt.Sprintf("%+v", shortcut))
		}
	}
	return nil
}

func checkContexts(pack *section.Pack) error {
	lanes, s := &pack.Lanes, &pack.Lexer.Stateful
	return cmp.Or(
		checkLength(pack, "lanes.contexts", lanes.Contexts, len(s.Modes)*len(s.Modes)),
		checkBelow(pack, "lanes.contexts", lanes.Contexts, len(lanes.Initials)/max(int(s.PreviousCount), 1)),
		checkBelow(pack, "lanes.initials", lanes.Initials, len(lanes.Outcomes)),
	)
}

// verifyLanes walks the automaton beside the model of the rules. The automaton
// may get stuck wherever it likes; every other step must be the model's.
func verifyLanes(pack *section.Pack) error {
	lanes := &pack.Lanes
	if !lanes.Present() {
		return nil
	}
	model := lanemodel.New(pack, lanes.WideClasses)
	// An older reader takes the table without its shortcuts.
	if len(lanes.Shortcuts) > 0 {
		if err := verifyLaneTable(pack, model, &lanes.Stored); err != nil {
			return err
		}
	}
	return verifyLaneTable(pack, model, &lanes.Extension(&pack.Lexer, &pack.Vocabulary).Symbols)
}

func verifyLaneTable(pack *section.Pack, model *lanemodel.Model, table *lexer.Table) error {
	lanes, edges := &pack.Lanes, 0
	for edge := range model.Walk(table) {
		if edges++; edges <= lanemodel.MostEdges && laneStepAgrees(lanes, edge) {
			continue
		}
		name, vector, index := "lanes.transitions", lanes.Transitions, int(table.Columns[edge.Symbol])+int(edge.From.State)
		if index >= len(vector) {
			name, vector, index = "lanes.wide_transitions", lanes.WideTransitions, index-len(vector)
		}
		expected := fmt.Sprintf("state %d to follow the rules on symbol %#02x", edge.From.State, edge.Symbol)
		return malformed(pack, name, vector, index, expected, fmt.Sprintf("a step to state %d", edge.To))
	}
	return nil
}

func laneStepAgrees(lanes *lexer.Lanes, edge lanemodel.Edge) bool {
	switch {
	case lanes.Stuck(edge.To):
		return true
	case edge.Stuck != 0, edge.Starts != lanes.Starts(edge.To):
		return false
	case lanes.Skips(edge.To) != edge.Next.Skipped && !edge.Open:
		return false
	case edge.Starts && !edge.From.AtStart():
		return lanes.Outcomes[edge.From.State] == edge.Ended
	}
	return true
}

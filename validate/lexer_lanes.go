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
	lanes := &pack.Lanes
	if !lanes.Present() {
		return nil
	}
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
	firsts := []uint16{lanes.FirstQuietStart, lanes.FirstStart, lanes.FirstInside, lanes.FirstStuck}
	if !slices.IsSorted(firsts) || int(lanes.FirstStuck) >= states {
		return malformedScalar(pack, "lanes", "first_stuck", fmt.Sprintf("ascending states below %d", states), fmt.Sprint(firsts))
	}
	kinds, keys := pack.Lexer.Kinds.Len(), pack.Keys.Len()
	for i, outcome := range lanes.Outcomes {
		if outcome.Kind < 0 || int(outcome.Kind) >= kinds || outcome.Key < -1 || int(outcome.Key) >= keys {
			return malformed(pack, "lanes.outcomes", lanes.Outcomes, i, fmt.Sprintf("a kind below %d and a key below %d", kinds, keys), fmt.Sprintf("%+v", outcome))
		}
	}
	lanes.Derive(&pack.Lexer)
	return nil
}

// mostLanePairs ends the walk over an automaton that stands for absurdly many
// states of the model.
const mostLanePairs = 16 * lexer.MaxLaneStates

// verifyLanes walks the automaton beside the model of the rules. The automaton
// may get stuck wherever it likes; every other step must be the model's.
func verifyLanes(pack *section.Pack) error {
	lanes := &pack.Lanes
	if !lanes.Present() {
		return nil
	}
	type pair struct {
		state uint16
		model lanemodel.State
	}
	type pairKey struct {
		state uint16
		model string
	}
	model := lanemodel.New(pack)
	queue, seen := []pair{{state: lanes.Initial}}, map[pairKey]bool{}
	for i := 0; i < len(queue); i++ {
		from := queue[i]
		for b := range lexer.LaneColumns {
			next := lanes.Next(from.state, byte(b))
			if lanes.Stuck(next) {
				continue
			}
			move := model.Step(from.model, byte(b))
			if !laneStepAgrees(lanes, from.state, next, move, i == 0) || len(queue) > mostLanePairs {
				expected := fmt.Sprintf("state %d to follow the rules on byte %#02x", from.state, b)
				return malformed(pack, "lanes.transitions", lanes.Transitions, int(lanes.Columns[b])+int(from.state), expected, fmt.Sprintf("a step to state %d", next))
			}
			if key := (pairKey{next, move.Next.Key()}); !seen[key] {
				seen[key] = true
				queue = append(queue, pair{next, move.Next})
			}
		}
	}
	return nil
}

func laneStepAgrees(lanes *lexer.Lanes, from, next uint16, move lanemodel.Move, first bool) bool {
	switch {
	case move.Stuck, move.Starts != lanes.Starts(next), lanes.Quiet(next) && !move.Next.Quiet:
		return false
	case move.Starts && !first:
		return lanes.Outcomes[from] == move.Ended
	}
	return true
}

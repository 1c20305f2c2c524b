package validate

import (
	"cmp"
	"fmt"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// checkStateful proves that each mode, kind and class of previous tokens is in its
// tables. That is all that the state needs: its stacks have fixed limits, and no
// table can make a token of no width, apart from a bounded few before each other token.
func checkStateful(pack *section.Pack) error {
	s := &pack.Lexer.Stateful
	modes, rules, kinds := len(s.Modes), len(pack.Lexer.Rules), pack.Lexer.Kinds.Len()
	classes := int(s.PreviousCount)
	if !s.Present() {
		if classes != 0 || s.HasLines() {
			return malformed(pack, "lexer.stateful.modes", s.Modes, 0, "at least one mode", "none")
		}
		return nil
	}
	if classes < 1 || classes > format.MaxPreviousClasses {
		return malformedScalar(pack, "lexer.stateful", "previous_count", fmt.Sprintf("1 to %d", format.MaxPreviousClasses), fmt.Sprint(classes))
	}
	keys := pack.Keys.Len()
	if len(s.PreviousOfKeys) == 0 {
		keys = 0
	}
	return cmp.Or(
		checkCount(pack, "lexer.stateful.modes", s.Modes, modes, 1, format.MaxModes),
		checkLength(pack, "lexer.stateful.ranks", s.Ranks, min(modes, format.MaxModes)*(rules+1)),
		checkLength(pack, "lexer.stateful.actions", s.Actions, rules),
		checkStringCount(pack, "lexer.stateful.strips", &s.Strips, rules),
		checkLength(pack, "lexer.stateful.roles", s.Roles, kinds),
		checkLength(pack, "lexer.stateful.previous_of_kinds", s.PreviousOfKinds, kinds),
		checkBelow(pack, "lexer.stateful.previous_of_kinds", s.PreviousOfKinds, classes),
		checkLength(pack, "lexer.stateful.previous_of_keys", s.PreviousOfKeys, keys),
		checkBelow(pack, "lexer.stateful.previous_of_keys", s.PreviousOfKeys, classes),
		checkLength(pack, "lexer.stateful.admitted", s.Admitted, classes*(rules+1)),
		checkStringCount(pack, "lexer.stateful.mode_names", &s.ModeNames, modes),
		checkStringCount(pack, "lexer.stateful.rule_conditions", &s.RuleConditions, rules),
		firstFault(pack, checkModes, checkActions, checkRoles, checkLineKinds),
	)
}

func checkModes(pack *section.Pack) error {
	modes, kinds := pack.Lexer.Stateful.Modes, pack.Lexer.Kinds.Len()
	for i, mode := range modes {
		if int(mode.Like) >= len(modes) || int(mode.Rest) >= kinds {
			expected := fmt.Sprintf("a mode below %d and a kind below %d", len(modes), kinds)
			return malformed(pack, "lexer.stateful.modes", modes, i, expected, fmt.Sprintf("%+v", mode))
		}
	}
	return nil
}

func checkActions(pack *section.Pack) error {
	s, kinds := &pack.Lexer.Stateful, pack.Lexer.Kinds.Len()
	for i, action := range s.Actions {
		if action.Pop > 1 || int(action.Push) > len(s.Modes) || int(max(action.Body, action.Trigger)) >= kinds {
			expected := fmt.Sprintf("at most one pop, one of the %d modes, and kinds below %d", len(s.Modes), kinds)
			return malformed(pack, "lexer.stateful.actions", s.Actions, i, expected, fmt.Sprintf("%+v", action))
		}
	}
	return nil
}

func checkRoles(pack *section.Pack) error {
	all := pack.Lexer.Stateful.Roles
	for kind, roles := range all {
		if roles&^(lexer.Trivia|lexer.Break) != 0 || kind == lexer.ErrorKind && roles != 0 {
			return malformed(pack, "lexer.stateful.roles", all, kind, `only known roles, and none for "error"`, fmt.Sprint(roles))
		}
	}
	return nil
}

func checkLineKinds(pack *section.Pack) error {
	s, kinds := &pack.Lexer.Stateful, pack.Lexer.Kinds.Len()
	check := func(name string, kind uint16) error {
		if int(kind) >= kinds {
			return malformedScalar(pack, "lexer.stateful", name, fmt.Sprintf("a kind below %d", kinds), fmt.Sprint(kind))
		}
		return nil
	}
	return cmp.Or(check("line_end", s.LineEnd), check("indent", s.Indent), check("dedent", s.Dedent))
}

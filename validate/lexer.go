package validate

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/tables"
)

func checkLexer(pack *tables.Pack) error {
	if err := firstFault(pack, checkKinds, checkAlphabet, checkAutomata, checkRules, checkDispatch); err != nil {
		return err
	}
	pack.Lexer.Derive()
	return nil
}

// checkCount checks that a vector that stands for count things has least to most.
func checkCount[T comparable](pack *tables.Pack, section string, vector []T, count, least, most int) error {
	if count < least || count > most {
		return malformed(pack, section, vector, 0, fmt.Sprintf("%d to %d entries", least, most), fmt.Sprint(count))
	}
	return nil
}

func checkKinds(pack *tables.Pack) error {
	lexer := &pack.Lexer
	kinds, least, keyKinds := lexer.Kinds.Len(), 1, pack.Keys.Len()
	if len(lexer.KeyKinds) == 0 && keyKinds > 0 {
		least, keyKinds = tables.ListKind+1, 0
	}
	return cmp.Or(
		checkCount(pack, "lexer.kinds.offsets", lexer.Kinds.Offsets, kinds, least, format.MaxKinds),
		checkStrings(pack, "lexer.kinds", &lexer.Kinds),
		checkLength(pack, "lexer.skipped", lexer.Skipped, kinds),
		checkBelow(pack, "lexer.skipped", lexer.Skipped[:min(len(lexer.Skipped), tables.ErrorKind+1)], 1),
		checkLength(pack, "lexer.key_kinds", lexer.KeyKinds, keyKinds),
		checkBelow(pack, "lexer.key_kinds", lexer.KeyKinds, kinds),
	)
}

func checkAlphabet(pack *tables.Pack) error {
	lexer := &pack.Lexer
	if lexer.ClassCount < 1 || lexer.ClassCount > format.MaxClasses {
		return malformedScalar(pack, "lexer", "class_count", fmt.Sprintf("1 to %d", format.MaxClasses), fmt.Sprint(lexer.ClassCount))
	}
	starts := lexer.RangeStarts
	if len(starts) == 0 || starts[0] != utf8.RuneSelf {
		return malformed(pack, "lexer.range_starts", starts, 0, "a first range at 128", "none")
	}
	for i := 1; i < len(starts); i++ {
		if starts[i] <= starts[i-1] || starts[i] > utf8.MaxRune {
			return malformed(pack, "lexer.range_starts", starts, i, fmt.Sprintf("a code point above %d", starts[i-1]), fmt.Sprint(starts[i]))
		}
	}
	return cmp.Or(
		checkLength(pack, "lexer.ascii_classes", lexer.ASCIIClasses, utf8.RuneSelf),
		checkBelow(pack, "lexer.ascii_classes", lexer.ASCIIClasses, int(lexer.ClassCount)),
		checkLength(pack, "lexer.range_classes", lexer.RangeClasses, len(starts)),
		checkBelow(pack, "lexer.range_classes", lexer.RangeClasses, int(lexer.ClassCount)),
	)
}

func checkAutomata(pack *tables.Pack) error {
	lexer := &pack.Lexer
	states, classes := len(lexer.Accepting), int(lexer.ClassCount)
	if err := checkCount(pack, "lexer.accepting", lexer.Accepting, states, 1, format.MaxStates); err != nil {
		return err
	}
	if err := checkLength(pack, "lexer.transitions", lexer.Transitions, states*classes); err != nil {
		return err
	}
	if int(lexer.Word) >= states {
		return malformedScalar(pack, "lexer", "word", fmt.Sprintf("a state below %d", states), fmt.Sprint(lexer.Word))
	}
	return cmp.Or(
		// The dead state accepts nothing and has no way out.
		checkBelow(pack, "lexer.accepting", lexer.Accepting[:1], 1),
		checkBelow(pack, "lexer.transitions", lexer.Transitions[:classes], 1),
		checkStates(pack, "lexer.transitions", lexer.Transitions, states),
	)
}

func checkRules(pack *tables.Pack) error {
	lexer := &pack.Lexer
	count := len(lexer.Rules)
	err := cmp.Or(
		checkCount(pack, "lexer.rules", lexer.Rules, count, 0, format.MaxRules),
		checkStringCount(pack, "lexer.closers", &lexer.Closers, count),
		checkStringCount(pack, "lexer.closer_tails", &lexer.CloserTails, count),
		checkStringCount(pack, "lexer.escapes", &lexer.Escapes, count),
		checkStringCount(pack, "lexer.rule_sources", &lexer.RuleSources, count),
	)
	if err != nil {
		return err
	}
	for i := range lexer.Rules {
		if expected := ruleFault(lexer, i); expected != "" {
			return malformed(pack, "lexer.rules", lexer.Rules, i, expected, fmt.Sprintf("%+v", lexer.Rules[i]))
		}
	}
	return nil
}

// ruleFault returns what was expected of a rule that is unsound.
func ruleFault(lexer *tables.Lexer, index int) string {
	rule := &lexer.Rules[index]
	highest := max(rule.Start, rule.NotBefore, rule.Suffix, rule.GroupPrefix, rule.Group, rule.AfterPrefixReversed, rule.AfterGroupReversed)
	repeatsGroup := rule.Group != tables.Dead
	switch {
	case int(rule.Kind) >= lexer.Kinds.Len():
		return fmt.Sprintf("a kind below %d", lexer.Kinds.Len())
	case int(highest) >= len(lexer.Accepting):
		return fmt.Sprintf("states below %d", len(lexer.Accepting))
	case rule.Flags >= tables.Multiline<<1:
		return "only known flags"
	case !rule.Has(tables.Delimited):
		return ""
	case len(lexer.Closers.At(index)) == 0 && !repeatsGroup:
		return "a closer"
	case rule.GiveBack != 0:
		return "no trailing context on a delimited rule"
	case rule.NotBefore != tables.Dead && (repeatsGroup || rule.Has(tables.Nested)):
		return "no not_before on a rule that nests or repeats a group"
	}
	return ""
}

func checkDispatch(pack *tables.Pack) error {
	lexer := &pack.Lexer
	if err := checkLength(pack, "lexer.dispatch", lexer.Dispatch, 256); err != nil {
		return err
	}
	for i, entry := range lexer.Dispatch {
		inList := uint64(entry.First)+uint64(entry.Count) <= uint64(len(lexer.Alternatives))
		if !inList || int(entry.Count) > len(lexer.Rules) || entry.Literals > tables.HashLiterals {
			expected := fmt.Sprintf("at most %d of the %d alternatives, and a known way to try literals", len(lexer.Rules), len(lexer.Alternatives))
			return malformed(pack, "lexer.dispatch", lexer.Dispatch, i, expected, fmt.Sprintf("%+v", entry))
		}
	}
	return checkBelow(pack, "lexer.alternatives", lexer.Alternatives, len(lexer.Rules))
}

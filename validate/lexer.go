package validate

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

func checkLexer(pack *section.Pack) error {
	if err := firstFault(pack, checkKinds, checkAlphabet, checkAutomata, checkRules, checkDispatch, checkStateful); err != nil {
		return err
	}
	pack.Lexer.Derive()
	return nil
}

// checkCount checks that a vector that stands for count things has least to most.
func checkCount[T comparable](pack *section.Pack, section string, vector []T, count, least, most int) error {
	if count < least || count > most {
		return malformed(pack, section, vector, 0, fmt.Sprintf("%d to %d entries", least, most), fmt.Sprint(count))
	}
	return nil
}

func checkKinds(pack *section.Pack) error {
	lex := &pack.Lexer
	kinds, least, keyKinds := lex.Kinds.Len(), 1, pack.Keys.Len()
	if len(lex.KeyKinds) == 0 && keyKinds > 0 {
		least, keyKinds = lexer.ListKind+1, 0
	}
	return cmp.Or(
		checkCount(pack, "lexer.kinds.offsets", lex.Kinds.Offsets, kinds, least, format.MaxKinds),
		checkStrings(pack, "lexer.kinds", &lex.Kinds),
		checkLength(pack, "lexer.skipped", lex.Skipped, kinds),
		checkBelow(pack, "lexer.skipped", lex.Skipped[:min(len(lex.Skipped), lexer.ErrorKind+1)], 1),
		checkLength(pack, "lexer.key_kinds", lex.KeyKinds, keyKinds),
		checkBelow(pack, "lexer.key_kinds", lex.KeyKinds, kinds),
	)
}

func checkAlphabet(pack *section.Pack) error {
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

func checkAutomata(pack *section.Pack) error {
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

func checkRules(pack *section.Pack) error {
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
func ruleFault(lex *lexer.Lexer, index int) string {
	rule := &lex.Rules[index]
	highest := max(rule.Start, rule.NotBefore, rule.Suffix, rule.GroupPrefix, rule.Group, rule.AfterPrefixReversed, rule.AfterGroupReversed)
	repeatsGroup := rule.Group != lexer.Dead
	switch {
	case int(rule.Kind) >= lex.Kinds.Len():
		return fmt.Sprintf("a kind below %d", lex.Kinds.Len())
	case int(highest) >= len(lex.Accepting):
		return fmt.Sprintf("states below %d", len(lex.Accepting))
	case rule.Flags >= lexer.Multiline<<1:
		return "only known flags"
	case !rule.Has(lexer.Delimited):
		return ""
	case len(lex.Closers.At(index)) == 0 && !repeatsGroup:
		return "a closer"
	case rule.GiveBack != 0:
		return "no trailing context on a delimited rule"
	case rule.NotBefore != lexer.Dead && (repeatsGroup || rule.Has(lexer.Nested)):
		return "no not_before on a rule that nests or repeats a group"
	}
	return ""
}

func checkDispatch(pack *section.Pack) error {
	lex := &pack.Lexer
	if err := checkLength(pack, "lexer.dispatch", lex.Dispatch, 256); err != nil {
		return err
	}
	for i, entry := range lex.Dispatch {
		inList := uint64(entry.First)+uint64(entry.Count) <= uint64(len(lex.Alternatives))
		if !inList || int(entry.Count) > len(lex.Rules) || entry.Literals > lexer.HashLiterals {
			expected := fmt.Sprintf("at most %d of the %d alternatives, and a known way to try literals", len(lex.Rules), len(lex.Alternatives))
			return malformed(pack, "lexer.dispatch", lex.Dispatch, i, expected, fmt.Sprintf("%+v", entry))
		}
	}
	return checkBelow(pack, "lexer.alternatives", lex.Alternatives, len(lex.Rules))
}

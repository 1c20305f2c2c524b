package anatomy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/lexer"
)

// The functions here check every index, so that dump can use them on a damaged pack.

// StringAt returns string i of a pool, and whether the pool really holds it.
func StringAt(pool *keys.Strings, i int) ([]byte, bool) {
	if i >= pool.Len() || pool.Offsets[i] > pool.Offsets[i+1] || int64(pool.Offsets[i+1]) > int64(len(pool.Text)) {
		return nil, false
	}
	return pool.At(i), true
}

// KindName names a kind, safely for a terminal.
func KindName(l *lexer.Lexer, kind int) string {
	if name, ok := StringAt(&l.Kinds, kind); ok {
		return cli.Visible(string(name))
	}
	return fmt.Sprintf("(kind %d)", kind)
}

// SkippedKinds names the kinds that are left out of the token stream, sorted.
func SkippedKinds(l *lexer.Lexer) []string {
	var names []string
	for kind, skipped := range l.Skipped {
		if skipped != 0 {
			names = append(names, KindName(l, kind))
		}
	}
	slices.Sort(names)
	return names
}

// RuleName names a rule by its kind and its place in the dialect, from 1.
func RuleName(l *lexer.Lexer, index int) string {
	if index >= len(l.Rules) {
		return fmt.Sprintf("rule %d (missing)", index+1)
	}
	return fmt.Sprintf("rule %d (%s)", index+1, KindName(l, int(l.Rules[index].Kind)))
}

// RuleSource returns all that the author wrote for a rule, safely for a terminal.
func RuleSource(l *lexer.Lexer, index int) string {
	if state := RuleState(l, index); state != "" {
		return RulePattern(l, index) + "  [" + state + "]"
	}
	return RulePattern(l, index)
}

// RulePattern is RuleSource without the state: what the rule matches, with its options.
func RulePattern(l *lexer.Lexer, index int) string {
	source, _ := StringAt(&l.RuleSources, index)
	var options []string
	if escape, _ := StringAt(&l.Escapes, index); len(escape) > 0 {
		options = append(options, "escape "+string(escape))
	}
	for _, option := range []struct {
		flag lexer.RuleFlags
		name string
	}{{lexer.Doubled, "doubled"}, {lexer.Nested, "nested"}, {lexer.Multiline, "multiline"}} {
		if l.Rules[index].Has(option.flag) {
			options = append(options, option.name)
		}
	}
	if len(options) == 0 {
		return cli.Visible(string(source))
	}
	return cli.Visible(fmt.Sprintf("%s (%s)", source, strings.Join(options, ", ")))
}

// RulesAt returns the rules that the dispatch table lists for a first byte.
func RulesAt(l *lexer.Lexer, b byte) []uint16 {
	if int(b) >= len(l.Dispatch) || int64(l.Dispatch[b].First)+int64(l.Dispatch[b].Count) > int64(len(l.Alternatives)) {
		return nil
	}
	return l.RulesAt(b)
}

// FirstSet returns the bytes at which a rule is tried, as a class.
func FirstSet(l *lexer.Lexer, index int) string {
	return show.ByteSet(func(b byte) bool { return slices.Contains(RulesAt(l, b), uint16(index)) })
}

// Action lists what is tried at a first byte.
func Action(l *lexer.Lexer, b byte) []string {
	var steps []string
	if int(b) < len(l.Dispatch) && l.Dispatch[b].Literals != lexer.NoLiterals {
		steps = append(steps, LiteralsName(l.Dispatch[b].Literals))
	}
	for _, rule := range RulesAt(l, b) {
		steps = append(steps, RuleName(l, int(rule)))
	}
	return steps
}

// LiteralsName says how the keys are tried.
func LiteralsName(how lexer.Literals) string {
	switch how {
	case lexer.TrieLiterals:
		return "literals by trie"
	case lexer.HashLiterals:
		return "literals by hash"
	default:
		return fmt.Sprintf("literals by unknown method %d", how)
	}
}

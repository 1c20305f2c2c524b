package diff

import (
	"maps"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/internal/section/lexer"
)

// state reports the options of a dialect with state. What a rule says of state is part of its source.
func state(before, after *lexer.Lexer, report func(Change)) {
	was, is := stateOptions(before), stateOptions(after)
	names := slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(is))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if was[name] != is[name] {
			report(Change{Option, Changed, name, Value{was[name], was[name] != ""}, Value{is[name], is[name] != ""}, ""})
		}
	}
}

// stateOptions goes by the names of modes, since their order means nothing.
func stateOptions(l *lexer.Lexer) map[string]string {
	options := map[string]string{"trivia": strings.Join(anatomy.TriviaKinds(l), ", "), "lines": anatomy.Lines(l), "mode main": "main"}
	for mode := range l.Stateful.Modes {
		options["mode "+anatomy.ModeName(l, mode)] = anatomy.Mode(l, mode)
	}
	return options
}

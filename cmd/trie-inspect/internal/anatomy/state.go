package anatomy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/internal/section/lexer"
)

// As in rules.go, the functions here check every index.

// ModeName names a mode, safely for a terminal.
func ModeName(l *lexer.Lexer, mode int) string {
	if name, ok := StringAt(&l.Stateful.ModeNames, mode); ok {
		return cli.Visible(string(name))
	}
	return fmt.Sprintf("(mode %d)", mode)
}

// Mode names a mode, with what it inherits and its kind for unmatched text.
func Mode(l *lexer.Lexer, index int) string {
	var traits []string
	if index < len(l.Stateful.Modes) {
		mode := l.Stateful.Modes[index]
		if int(mode.Like) != index {
			traits = append(traits, "like "+ModeName(l, int(mode.Like)))
		}
		if mode.Rest != lexer.ErrorKind {
			traits = append(traits, "rest "+KindName(l, int(mode.Rest)))
		}
	}
	if len(traits) == 0 {
		return ModeName(l, index)
	}
	return fmt.Sprintf("%s (%s)", ModeName(l, index), strings.Join(traits, ", "))
}

// Modes describes the modes, sorted. It leaves out a main mode that has nothing to tell.
func Modes(l *lexer.Lexer) []string {
	var modes []string
	for i := range l.Stateful.Modes {
		if mode := Mode(l, i); i != lexer.MainMode || mode != ModeName(l, i) {
			modes = append(modes, mode)
		}
	}
	slices.Sort(modes)
	return modes
}

// TriviaKinds names the kinds that are shown but are never the previous token, sorted.
func TriviaKinds(l *lexer.Lexer) []string {
	var names []string
	for kind, roles := range l.Stateful.Roles {
		if roles&lexer.Trivia != 0 {
			names = append(names, KindName(l, kind))
		}
	}
	slices.Sort(names)
	return names
}

// RuleState returns where a rule competes and what it does to the state, as the author wrote it.
func RuleState(l *lexer.Lexer, index int) string {
	conditions, _ := StringAt(&l.Stateful.RuleConditions, index)
	return cli.Visible(string(conditions))
}

// Lines returns what the author wrote for [lines].
func Lines(l *lexer.Lexer) string { return cli.Visible(l.Stateful.LinesSource) }

// Effect says what a rule's token does to the state, or returns "" for nothing.
func Effect(l *lexer.Lexer, index int) string {
	if index >= len(l.Stateful.Actions) {
		return ""
	}
	var effects []string
	action := l.Stateful.Actions[index]
	if action.Pop != 0 {
		effects = append(effects, "pops")
	}
	if action.Push != 0 {
		effects = append(effects, "pushes "+ModeName(l, int(action.Push)-1))
	}
	if action.Body != 0 {
		effects = append(effects, fmt.Sprintf("queues a %s for after the next %s", KindName(l, int(action.Body)), KindName(l, int(action.Trigger))))
	}
	return strings.Join(effects, ", ")
}

func describeState(l *lexer.Lexer) []Fact {
	return slices.DeleteFunc([]Fact{
		{"modes", strings.Join(Modes(l), ", ")},
		{"trivia", strings.Join(TriviaKinds(l), ", ")},
		{"lines", Lines(l)},
	}, func(f Fact) bool { return f.Value == "" })
}

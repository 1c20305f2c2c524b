// Package laneadvice tells a dialect's author which rules leave the lanes for the
// slower exact lexer, and what to change.
package laneadvice

import (
	"fmt"
	"runtime"
	"strconv"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/lexer/lanemodel"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/scan"
)

// Note is about one way in which a rule leaves the lanes. Its texts are safe for a terminal.
type Note struct {
	// Subject names the rule, or the literals.
	Subject string
	// Name is a word or two for the cause.
	Name string
	// Where says which of its tokens leave, Cause why, and Remedy what to change.
	Where, Cause, Remedy string
	// Costly is false for what nearly every dialect has, and what is rare in real text:
	// a near miss such as the number "1e", or a comment inside a comment.
	Costly bool
}

func (n Note) String() string {
	return fmt.Sprintf("%s leaves the lanes %s: %s; %s", n.Subject, n.Where, n.Cause, n.Remedy)
}

type explanation struct {
	name, cause, remedy string
	// rare says that the exit is not costly, unless all the rule's tokens take it.
	rare bool
}

var explanations = map[lanemodel.Reason]explanation{
	lanemodel.Rewind: {
		"rewind", "it reads ahead and then fails", "if such text is common, make a token of it, or split the rule", true,
	},
	lanemodel.TrailingContext: {
		"trailing context", "its followed_by has to be given back", "use not_before, or let the next rule test this token with after", false,
	},
	lanemodel.NextCharacter: {
		"next character", "the next character decides what the token is", "if such text is common, give the competing rules one kind, or drop the condition", true,
	},
	lanemodel.NestedOpener: {
		"nesting", "the lanes can't count nested openers", "if nesting is common, push and pop a mode instead", true,
	},
	lanemodel.RepeatedGroup: {
		"repeated group", `\1 has too many values`, "let the group match only a few short texts, or write a rule for each common one", false,
	},
	lanemodel.WideDelimiter: {
		"wide delimiter", "its close or escape is long, or beyond ASCII", "write it as a pattern rule", false,
	},
	lanemodel.WideCharacter: {
		"wide character", "the lanes can't tell this character from others beyond ASCII", "use fewer such literals and classes", false,
	},
	lanemodel.Heredoc: {
		"here-document", "a here-document's word is known only at run time", "this costs little, as bodies are read by the line", true,
	},
	lanemodel.TooManyStates: {
		"too many states", "the automaton is full", "use fewer literals, counted repeats, or modes that inherit the literals", false,
	},
	lanemodel.UnknownReturn: {
		"unknown return", "the mode to return to is a guess", "if the guess often fails, push a separate mode from each place", true,
	},
}

// Notes returns the notes on a valid pack, in the order of its rules. A list has none.
func Notes(pack *section.Pack) (notes []Note) {
	l := &pack.Lexer
	if len(l.Rules) == 0 {
		return nil
	}
	exits := lanemodel.Exits(pack)
	for i, exit := range exits {
		if exit.Reason == lanemodel.Rewind && exit.Always && i+1 < len(exits) && exits[i+1].Rule == exit.Rule {
			continue // The next exit is the one that the rule's whole tokens take.
		}
		why := explanations[exit.Reason]
		note := Note{Subject: "a literal", Name: why.name, Where: "at times", Cause: why.cause, Remedy: why.remedy, Costly: !why.rare}
		if exit.Rule != lexer.NoRule {
			note.Subject = fmt.Sprintf("rule %d (%s)", exit.Rule+1, cli.Visible(string(l.Kinds.At(int(l.Rules[exit.Rule].Kind)))))
		}
		switch {
		case exit.Always: // A here-document always does, and there is nothing to change.
			note.Where, note.Costly = "always", exit.Reason != lanemodel.Heredoc
		case exit.Example != "":
			note.Where = "on " + strconv.Quote(fmt.Sprintf("%.40s", exit.Example))
		}
		notes = append(notes, note)
	}
	return notes
}

// mostInSummary keeps a build's summary short for a dialect of a thousand rules.
const mostInSummary = 5

// Summary returns a line for each of the first costly notes.
func Summary(pack *scan.Pack) (lines []string) {
	tables := (*handle.Handle)(pack).Tables()
	defer runtime.KeepAlive(tables)
	costly := 0
	for _, note := range Notes(tables) {
		if !note.Costly {
			continue
		}
		if costly++; costly <= mostInSummary {
			lines = append(lines, note.String())
		}
	}
	if costly > mostInSummary {
		lines = append(lines, fmt.Sprintf("and %d more; trie-inspect info lists them", costly-mostInSummary))
	}
	return lines
}

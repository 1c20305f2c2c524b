package anatomy

import (
	"fmt"

	"github.com/triepack/triepack/internal/section/lexer"
)

func describeLexer(l *lexer.Lexer) []Fact {
	return append([]Fact{
		{"kinds", fmt.Sprint(l.Kinds.Len())},
		{"rules", fmt.Sprint(len(l.Rules))},
		{"rule automata", fmt.Sprintf("%d states, %d character classes", len(l.Accepting), l.ClassCount)},
	}, describeState(l)...)
}

func describeLanes(l *lexer.Lanes) []Fact {
	if !l.Present() {
		return []Fact{{"lanes", "none"}}
	}
	return []Fact{{"lanes", fmt.Sprintf("%d states", len(l.Outcomes))}}
}

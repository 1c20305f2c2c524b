package anatomy

import (
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/internal/laneadvice"
	"github.com/triepack/triepack/internal/section"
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

// describeExits gives a fact to each costly way off the lanes, and one to each cause of the rare ones.
func describeExits(p *section.Pack) (facts []Fact) {
	var rare []laneadvice.Note
	places := map[string][]string{} // by cause
	for _, note := range laneadvice.Notes(p) {
		if note.Costly {
			text := fmt.Sprintf("%s: %s; %s", note.Where, note.Cause, note.Remedy)
			if last := len(facts) - 1; last >= 0 && facts[last].Name == note.Subject {
				facts[last].Value += "; and " + text
			} else {
				facts = append(facts, Fact{note.Subject, text})
			}
			continue
		}
		if places[note.Cause] == nil {
			rare = append(rare, note)
		}
		places[note.Cause] = append(places[note.Cause], note.Subject+" "+note.Where)
	}
	for _, note := range rare {
		facts = append(facts, Fact{note.Name, fmt.Sprintf("%s: %s; %s", strings.Join(places[note.Cause], ", "), note.Cause, note.Remedy)})
	}
	return facts
}

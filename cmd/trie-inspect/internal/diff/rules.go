package diff

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section/lexer"
)

// rules lines the two lists up, since a rule's place breaks ties. A rule that
// moved shows as removed and added.
func rules(before, after *lexer.Lexer, report func(Change)) {
	was, is := ruleTexts(before), ruleTexts(after)
	common := commonLengths(was, is)
	for i, j := 0, 0; i < len(was) || j < len(is); {
		both := i < len(was) && j < len(is)
		switch {
		case both && was[i] == is[j]:
			if note := hiddenChange(before, after, &before.Rules[i], &after.Rules[j]); note != "" {
				report(Change{Rule, Changed, was[i].kind, was[i].source, is[j].source, note})
			}
			i, j = i+1, j+1
		case both && was[i].kind == is[j].kind && common[i][j] == common[i+1][j+1]:
			report(Change{Rule, Changed, was[i].kind, was[i].source, is[j].source, ""})
			i, j = i+1, j+1
		case j == len(is) || both && common[i+1][j] >= common[i][j+1]:
			report(Change{Subject: Rule, Action: Removed, Name: was[i].kind, Old: was[i].source})
			i++
		default:
			report(Change{Subject: Rule, Action: Added, Name: is[j].kind, New: is[j].source})
			j++
		}
	}
}

type ruleText struct {
	kind   string
	source Value
}

func ruleTexts(l *lexer.Lexer) []ruleText {
	texts := make([]ruleText, len(l.Rules))
	for i, rule := range l.Rules {
		texts[i] = ruleText{anatomy.KindName(l, int(rule.Kind)), Value{anatomy.RuleSource(l, i), true}}
	}
	return texts
}

// commonLengths returns, at [i][j], the length of the longest subsequence that
// a[i:] and b[j:] share.
func commonLengths(a, b []ruleText) [][]int {
	lengths := make([][]int, len(a)+1)
	for i := len(a); i >= 0; i-- {
		lengths[i] = make([]int, len(b)+1)
		for j := len(b) - 1; j >= 0 && i < len(a); j-- {
			lengths[i][j] = max(lengths[i+1][j], lengths[i][j+1])
			if a[i] == b[j] {
				lengths[i][j] = lengths[i+1][j+1] + 1
			}
		}
	}
	return lengths
}

// hiddenChange compares the automata of two rules with the same source, which
// differ when a fragment was edited. It returns "" if they are alike.
func hiddenChange(before, after *lexer.Lexer, was, is *lexer.Rule) string {
	for _, part := range []struct {
		name    string
		was, is lexer.State
	}{
		{"pattern", was.Start, is.Start},
		{"not_before", was.NotBefore, is.NotBefore},
		{"suffix", was.Suffix, is.Suffix},
		{"opener's prefix", was.GroupPrefix, is.GroupPrefix},
		{"opener's group", was.Group, is.Group},
	} {
		if text, differ := witness(before, after, part.was, part.is); differ {
			return fmt.Sprintf("its %s differs on %s", part.name, show.Brief(text))
		}
	}
	if was.GiveBack != is.GiveBack {
		return "the length of its followed_by differs"
	}
	return ""
}

// witness returns a shortest text that just one of two automata accepts.
func witness(a, b *lexer.Lexer, startA, startB lexer.State) ([]byte, bool) {
	type pair struct{ a, b lexer.State }
	type visit struct {
		pair
		parent int
		by     rune
	}
	visits := []visit{{pair: pair{startA, startB}}}
	seen := map[pair]bool{visits[0].pair: true}
	samples := sampleCharacters(a, b)
	for i := 0; i < len(visits); i++ {
		at := visits[i]
		if a.Accepts(at.a) != b.Accepts(at.b) {
			var text []rune
			for ; i > 0; i = visits[i].parent {
				text = append(text, visits[i].by)
			}
			slices.Reverse(text)
			return []byte(string(text)), true
		}
		for _, s := range samples {
			if next := (pair{a.Next(at.a, s.classA), b.Next(at.b, s.classB)}); !seen[next] {
				seen[next] = true
				visits = append(visits, visit{next, i, s.character})
			}
		}
	}
	return nil, false
}

type sample struct {
	character      rune
	classA, classB int
}

// sampleCharacters returns one character for each way in which the two lexers
// class a character, a printable one where it can.
func sampleCharacters(a, b *lexer.Lexer) []sample {
	var samples []sample
	seen := map[[2]int]bool{}
	add := func(r rune) {
		if classes := [2]int{a.Class(r), b.Class(r)}; !seen[classes] {
			seen[classes] = true
			samples = append(samples, sample{r, classes[0], classes[1]})
		}
	}
	for r := range rune(utf8.RuneSelf) {
		add((r + '!') % utf8.RuneSelf)
	}
	for _, start := range slices.Concat(a.RangeStarts, b.RangeStarts) {
		add(rune(min(start, utf8.MaxRune)))
	}
	return samples
}

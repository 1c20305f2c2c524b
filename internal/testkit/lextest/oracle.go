// Package lextest holds lexers to test against: a naive one for any dialect, and go/scanner.
package lextest

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

// Oracle lexes by trying every literal and every rule at every position, with package regexp.
// It shares no code with the builder or the scanner.
type Oracle struct {
	dialect  builder.Dialect
	compiled map[string]*regexp.Regexp
	// Wins counts, for each rule, the tokens that it has made.
	Wins map[int]int
}

// NewOracle returns the naive lexer of a dialect that has no mistakes.
func NewOracle(d builder.Dialect) *Oracle {
	return &Oracle{dialect: d, compiled: map[string]*regexp.Regexp{}, Wins: map[int]int{}}
}

// match is what a literal or a rule matches at the start of a text.
type match struct {
	kind, literal string
	length        int
	reach         int // the length that competes
}

const errorKind = "error"

// Tokens returns all tokens of text, skipped ones too.
func (o *Oracle) Tokens(text string) []Token {
	start := len(text) - len(strings.TrimPrefix(text, bom))
	run := oracleRun{Oracle: o, text: text, pos: start, lineStart: start}
	for run.pos < len(text) {
		run.next()
	}
	run.finish()
	return Locate(text, run.tokens)
}

// compete returns the best match at the start of text, and its rule or -1. It tries
// the alternatives in the order in which they win a tie.
func (o *Oracle) compete(text, mode string, previous Token) (best match, winner int) {
	winner = -1
	for ; mode != ""; mode = o.mode(mode).Like {
		if mode == mainMode {
			if m := o.longestLiteral(text); m.reach > best.reach {
				best, winner = m, -1
			}
		}
		for i := range o.dialect.Rules {
			if rule := &o.dialect.Rules[i]; competes(rule.When, mode, previous) {
				if m := o.tryRule(rule, text); m.reach > best.reach {
					best, winner = m, i
				}
			}
		}
	}
	return best, winner
}

// Unskipped returns the tokens whose kinds the dialect doesn't skip.
func (o *Oracle) Unskipped(tokens []Token) []Token {
	return slices.DeleteFunc(slices.Clone(tokens), func(t Token) bool { return slices.Contains(o.dialect.Skip, t.Kind) })
}

func firstChar(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return text[:size]
}

func (o *Oracle) longestLiteral(text string) (best match) {
	for _, literals := range o.dialect.Literals {
		for _, spelling := range literals.Spellings {
			n := o.literalLength(spelling, text)
			_, last := utf8.DecodeLastRuneInString(text[:n])
			if n > best.length && (!o.startsWith(o.dialect.Word, text[n-last:n]) || !o.startsWith(o.dialect.Word, text[n:])) {
				best = match{literals.Kind, spelling, n, n}
			}
		}
	}
	return best
}

func (o *Oracle) literalLength(spelling, text string) (length int) {
	for _, c := range spelling {
		want, got := string(c), firstChar(text[length:])
		folds := o.dialect.Case == format.Unicode && utf8.ValidString(got) ||
			o.dialect.Case == format.ASCII && c <= unicode.MaxASCII && len(got) == 1
		if got != want && (!folds || !strings.EqualFold(got, want)) {
			return 0
		}
		length += len(got)
	}
	return length
}

func (o *Oracle) tryRule(r *builder.Rule, text string) match {
	var m match
	if r.Open != "" {
		m = o.tryDelimited(r, text)
	} else {
		m = o.tryPattern(r, text)
	}
	if m.kind != errorKind && o.startsWith(r.NotBefore, text[m.reach:]) {
		return match{}
	}
	return m
}

func (o *Oracle) tryPattern(r *builder.Rule, text string) match {
	groups := o.regexp("(" + r.Pattern + ")(?:" + r.FollowedBy + ")").FindStringSubmatch(text)
	if groups == nil {
		return match{}
	}
	return match{kind: r.Kind, length: len(groups[1]), reach: len(groups[0])}
}

func (o *Oracle) tryDelimited(r *builder.Rule, text string) match {
	opener := o.regexp(r.Open).FindStringSubmatch(text)
	if opener == nil {
		return match{}
	}
	closer := r.Close
	if len(opener) > 1 {
		closer = strings.Replace(closer, `\1`, opener[1], 1)
	}
	pos := len(opener[0])
	for depth := 1; depth > 0; {
		switch rest := text[pos:]; {
		case r.Escape != "" && strings.HasPrefix(rest, r.Escape):
			pos += len(r.Escape) + len(firstChar(rest[len(r.Escape):]))
		case r.Doubled && strings.HasPrefix(rest, closer+closer):
			pos += 2 * len(closer)
		case strings.HasPrefix(rest, closer):
			pos, depth = pos+len(closer), depth-1
		case r.Nested && o.startsWith(r.Open, rest):
			pos, depth = pos+o.matchLength(r.Open, rest), depth+1
		case rest == "" || rest[0] == '\n' && !r.Multiline:
			return match{kind: errorKind, length: pos, reach: pos}
		default:
			pos += len(firstChar(rest))
		}
	}
	pos += o.matchLength(r.Suffix, text[pos:])
	return match{kind: r.Kind, length: pos, reach: pos}
}

func (o *Oracle) startsWith(pattern, text string) bool { return o.matchLength(pattern, text) > 0 }

func (o *Oracle) matchLength(pattern, text string) int {
	if pattern == "" {
		return 0
	}
	return len(o.regexp(pattern).FindString(text))
}

func (o *Oracle) regexp(pattern string) *regexp.Regexp {
	if o.compiled[pattern] == nil {
		o.compiled[pattern] = regexp.MustCompile(`\A(?:` + o.expand(pattern) + `)`)
		o.compiled[pattern].Longest()
	}
	return o.compiled[pattern]
}

// reference is enough for the dialects under test, which have no {name} inside a class.
var reference = regexp.MustCompile(`\\[pPx]\{\w+\}|\\.|\{\pL[\w-]*\}`)

func (o *Oracle) expand(pattern string) string {
	return reference.ReplaceAllStringFunc(pattern, func(found string) string {
		if found[0] == '\\' {
			return found
		}
		fragment, err := syntax.Parse(o.expand(o.dialect.Fragments[found[1:len(found)-1]]), syntax.Perl)
		if err != nil {
			panic(err)
		}
		return "(?-is:" + withoutGroups(fragment).String() + ")"
	})
}

func withoutGroups(re *syntax.Regexp) *syntax.Regexp {
	if re.Op == syntax.OpCapture {
		return withoutGroups(re.Sub[0])
	}
	for i, sub := range re.Sub {
		re.Sub[i] = withoutGroups(sub)
	}
	return re
}

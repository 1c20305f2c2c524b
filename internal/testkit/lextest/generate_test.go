package lextest_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

// Few characters, so that rules collide. They have every length in UTF-8, and k, K and the
// Kelvin sign fold together although their lengths differ.
var (
	chars   = []string{"a", "b", " ", "\n", `"`, "1", `\`, ".", "/", "*", "$", "k", "A", "K", "\u212A", "é", "É", "世", "😀", "\uFFFD", "\x00"}
	strays  = []string{"\xFF", "\x80", "\xC3", "\xE4\xB8", "\xED\xA0\x80", "\r\n", "\uFEFF", "z", "€"}
	classes = []string{`[ab]`, `[a-z]`, `[ \n]`, `[^\n]`, `[^a]`, `\d`, `\w`, `.`, `(?s:.)`, `[^"\\]`, `[\x{80}-\x{10FFFF}]`, `[é世1]`, `(?i:k)`, `\p{Lu}`, `[[:punct:]]`}
	repeats = []string{"*", "+", "+", "?", "{2}", "{1,3}", "{2,}"}
)

func pick[T any](t *rapid.T, from ...T) T { return rapid.SampledFrom(from).Draw(t, "pick") }

func upTo(t *rapid.T, most int) int { return rapid.IntRange(0, most).Draw(t, "count") }

// sometimes is true about once in four times, and shrinks to false.
func sometimes(t *rapid.T) bool { return upTo(t, 3) == 2 }

func drawWord(t *rapid.T, longest int) string {
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(chars), 1, longest).Draw(t, "word"), "")
}

// generator draws a dialect, and keeps texts that are likely to mean something in it.
type generator struct {
	t *rapid.T
	builder.Dialect
	fragments []string
	pieces    []string
}

func drawDialect(t *rapid.T) (builder.Dialect, []string) {
	g := &generator{t: t}
	g.Case = pick(t, format.Exact, format.Exact, format.ASCII, format.Unicode)
	g.Word = pick(t, "", `\w`, `[\pL1]`, `[a-z\x{FFFD}]`)
	g.Fragments = map[string]string{}
	for i := range upTo(t, 2) {
		name := fmt.Sprint("f", i)
		g.Fragments[name] = g.pattern(2)
		g.fragments = append(g.fragments, "{"+name+"}")
	}
	var spellings []string
	for i := range upTo(t, 8) {
		spelling := g.word(3)
		if !slices.ContainsFunc(spellings, func(s string) bool { return strings.EqualFold(s, spelling) }) {
			spellings = append(spellings, spelling)
			g.Literals = append(g.Literals, builder.Literals{Kind: fmt.Sprint("literal", i%3), Spellings: []string{spelling}})
		}
	}
	for i := range upTo(t, 6) {
		g.Rules = append(g.Rules, g.rule(fmt.Sprint("rule", i)))
	}
	// A kind with no spellings keeps the dialect from being empty, and leaves room for packs without keys.
	g.Literals = append(g.Literals, builder.Literals{Kind: "tab", Spellings: pick(t, nil, []string{"\t"})})
	if sometimes(t) {
		g.Skip = []string{"tab"}
	}
	for _, r := range g.Rules {
		if sometimes(t) {
			g.Skip = append(g.Skip, r.Kind)
		}
	}
	return g.Dialect, append(g.pieces, "\t")
}

func (g *generator) word(longest int) string {
	word := drawWord(g.t, longest)
	g.pieces = append(g.pieces, word, strings.ToUpper(word))
	return word
}

func (g *generator) pattern(depth int) string {
	if depth == 0 {
		if len(g.fragments) > 0 && sometimes(g.t) {
			return pick(g.t, g.fragments...)
		}
		return pick(g.t, regexp.QuoteMeta(g.word(2)), pick(g.t, classes...))
	}
	switch upTo(g.t, 5) {
	case 0:
		return g.pattern(0)
	case 1, 2:
		return g.pattern(depth-1) + g.pattern(depth-1)
	case 3:
		return "(?:" + g.pattern(depth-1) + "|" + g.pattern(depth-1) + ")"
	default:
		return pick(g.t, "(?:", "(?:", "(?i:", "(?s:") + g.pattern(depth-1) + ")" + pick(g.t, repeats...)
	}
}

func (g *generator) rule(kind string) builder.Rule {
	var r builder.Rule
	switch upTo(g.t, 4) {
	case 0, 1:
		r.Pattern = g.pattern(3)
	case 2:
		r.Pattern = pick(g.t, `[ \n]+`, `[a-zA-Z]\w*`, `\pL+`, `\d+(\.\d+)?`, `//[^\n]*`, `a*b`)
	default:
		r = g.delimited()
	}
	if len(g.Rules) > 0 && sometimes(g.t) { // a close rival, which wins seldom or never
		r = pick(g.t, g.Rules...)
		r.NotBefore, r.Multiline = "", r.Open != "" && sometimes(g.t)
	}
	if r.Pattern != "" && sometimes(g.t) {
		r.Pattern = pick(g.t, classes...) + r.Pattern
		r.FollowedBy = pick(g.t, regexp.QuoteMeta(g.word(2)), pick(g.t, classes...))
	}
	if !r.Nested && !strings.Contains(r.Close, `\1`) && sometimes(g.t) {
		r.NotBefore = pick(g.t, classes...)
	}
	r.Kind = kind
	return r
}

func (g *generator) delimited() builder.Rule {
	r := builder.Rule{
		Open:    pick(g.t, regexp.QuoteMeta(g.word(2)), g.pattern(1)),
		Close:   strings.ReplaceAll(g.word(2), `\1`, "1"),
		Doubled: sometimes(g.t), Nested: sometimes(g.t), Multiline: sometimes(g.t),
	}
	if escape := pick(g.t, "", `\`, g.word(2)); !strings.HasPrefix(r.Close, escape) {
		r.Escape = escape
	}
	if sometimes(g.t) {
		r.Suffix = g.pattern(1)
	}
	if sometimes(g.t) {
		g.repeatGroup(&r)
	}
	return r
}

// repeatGroup gives a rule a closer that repeats part of its opener, and adds one such pair to the pieces.
func (g *generator) repeatGroup(r *builder.Rule) {
	prefix, tag, suffix := g.word(2), g.word(2), pick(g.t, "", g.word(2), g.word(3))
	// Each part can match its word, and sometimes more.
	part := func(word string) string {
		exact := regexp.QuoteMeta(word)
		return "(?:" + pick(g.t, exact, exact+"|"+g.pattern(1), "(?:"+exact+")+") + ")"
	}
	r.Open = part(prefix) + "(" + part(tag) + ")" + part(suffix)
	r.Close = pick(g.t, r.Close+`\1`, `\1`+r.Close, r.Close+`\1`+r.Close)
	opener, closer := prefix+tag+suffix, strings.Replace(r.Close, `\1`, tag, 1)
	g.pieces = append(g.pieces, opener, closer, opener+closer)
}

// longText is past the size from which the scanner starts several stretches of a text at once.
const longText = 3000

// shuffled joins random cuts of text, which may split characters, into a long one.
func shuffled(text string, seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var long strings.Builder
	for long.Len() < longText {
		rest := text[random.IntN(len(text)):]
		long.WriteString(rest[:1+random.IntN(len(rest))])
	}
	return long.String()
}

// drawText joins pieces and stray characters. Some texts are long enough for the vector kernels.
func drawText(t *rapid.T, pieces []string) string {
	piece := rapid.OneOf(rapid.SampledFrom(pieces), rapid.SampledFrom(pieces), rapid.SampledFrom(chars), rapid.SampledFrom(slices.Concat(chars, strays)))
	var text strings.Builder
	for _, p := range rapid.SliceOfN(piece, 10, 60).Draw(t, "pieces") {
		text.WriteString(strings.Repeat(p, pick(t, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3, 1, 1, 1, 1, 1, 35, 1)))
	}
	if upTo(t, 15) == 7 {
		return shuffled(text.String(), rapid.Uint64().Draw(t, "shuffle"))
	}
	return text.String()
}

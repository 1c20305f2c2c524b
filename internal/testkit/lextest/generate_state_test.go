package lextest_test

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/builder"
)

// drawDialectWithState adds modes, filters, lines and here-documents to a random dialect.
func drawDialectWithState(t *rapid.T) (builder.Dialect, []string) {
	d, pieces := drawDialect(t)
	// Rules that match often keep the state moving, and the lanes at work.
	d.Rules = slices.Insert(d.Rules, upTo(t, len(d.Rules)), []builder.Rule{
		{Kind: "blank", Pattern: pick(t, `[ \t]+`, `[ \t\n]+`)},
		{Kind: "break", Pattern: pick(t, `\r?\n`, `\n *`)},
		{Kind: "name", Pattern: pick(t, `\w+`, `\pL+`)},
		{Kind: "open", Pattern: `\(`},
		{Kind: "close", Pattern: `\)`, Pop: true},
	}...)
	d.Skip = append(d.Skip, someOf(t, "blank", "blank", "break")...)
	var kinds []string
	for _, r := range d.Rules {
		kinds = append(kinds, r.Kind)
	}
	d.Trivia = someOf(t, kinds...)
	modes := drawModes(t, &d)
	if upTo(t, 2) > 0 {
		d.Lines = &builder.Lines{Breaks: append(someOf(t, kinds...), "break"), End: "end"}
		if kinds = append(kinds, "end"); upTo(t, 1) == 1 {
			d.Lines.Indent, d.Lines.Dedent = "indent", "dedent"
		}
		if sometimes(t) {
			d.Lines.After = someOf(t, previousNames(&d, kinds)...)
		}
	}
	if sometimes(t) {
		heredoc := builder.Heredoc{Kind: "body", After: pick(t, "break", "close"), Strip: pick(t, "", "\t", " é")}
		d.Rules = append(d.Rules, builder.Rule{Kind: "heredoc", Pattern: `<<("?[ab]"?)`, Heredoc: heredoc})
		pieces = append(pieces, "<<a", `<<"b"`, "\na\n", "\n\tb\r\n")
	}
	plain := sometimes(t)
	for i := range d.Rules {
		if !plain {
			drawConditions(t, &d.Rules[i], modes, previousNames(&d, kinds))
		}
	}
	return d, append(pieces, "(", ")", "(", ")", "\n", "\n ", "\n  ", "\n\t", "name", " ")
}

// someOf returns a few of the items.
func someOf(t *rapid.T, items ...string) []string {
	return slices.DeleteFunc(slices.Clone(items), func(string) bool { return !sometimes(t) })
}

func drawModes(t *rapid.T, d *builder.Dialect) []string {
	names := []string{"main"}
	d.Modes = []builder.Mode{{Name: "main", Rest: pick(t, "", "", "rest")}}
	for i := range upTo(t, 3) {
		mode := builder.Mode{Name: fmt.Sprint("mode", i), Like: pick(t, append([]string{"main", ""}, names...)...), Rest: pick(t, "", "rest", "blank")}
		d.Modes, names = append(d.Modes, mode), append(names, mode.Name)
	}
	return names
}

// previousNames returns what an after list may hold.
func previousNames(d *builder.Dialect, kinds []string) []string {
	names := append([]string{"", "error"}, kinds...)
	for _, literals := range d.Literals {
		if literals.Kind != "tab" && len(literals.Spellings) > 0 {
			names = append(names, literals.Kind, literals.Spellings[0])
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(d.Skip, name) || slices.Contains(d.Trivia, name) })
}

func drawConditions(t *rapid.T, r *builder.Rule, modes, previous []string) {
	r.When = &builder.Condition{In: someOf(t, modes...)}
	if r.Kind == "close" || sometimes(t) {
		r.When.In = modes
	}
	switch upTo(t, 7) {
	case 6:
		r.When.After = someOf(t, previous...)
	case 7:
		r.When.NotAfter = someOf(t, previous...)
	}
	if r.Kind == "open" || upTo(t, 7) == 5 {
		r.Push = pick(t, modes...)
	}
	r.Pop = r.Pop || upTo(t, 7) == 5
}

package dialect

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// MaxSourceBytes is the size of the largest dialect source. A larger vocabulary belongs in a list.
const MaxSourceBytes = 1 << 20

// ErrSourceTooLarge refuses a source past MaxSourceBytes.
var ErrSourceTooLarge = fmt.Errorf("the dialect source is past the limit of %d bytes; put many keys in a list", MaxSourceBytes)

// Read parses the TOML source of a dialect.
func Read(source []byte) (*Spec, Mistakes) {
	if len(source) > MaxSourceBytes {
		return nil, Mistakes{{Err: ErrSourceTooLarge}}
	}
	root, mistakes := readDocument(source)
	if mistakes != nil {
		return nil, mistakes
	}
	var r specReader
	spec := &Spec{}
	r.table(root, fields{
		"name":      r.text(&spec.Name),
		"case":      r.text(&spec.Case),
		"word":      r.text(&spec.Word),
		"skip":      func(v *value) { spec.Skip = r.texts(v) },
		"trivia":    func(v *value) { spec.Trivia = r.texts(v) },
		"modes":     func(v *value) { spec.Modes = r.modes(v) },
		"lines":     func(v *value) { spec.Lines = r.lines(v) },
		"literals":  func(v *value) { spec.Literals = r.literals(v) },
		"fragments": func(v *value) { spec.Fragments = r.fragments(v) },
		"rules":     func(v *value) { spec.Rules = r.rules(v) },
	})
	if r.Mistakes != nil {
		return nil, r.Sorted()
	}
	return spec, nil
}

type specReader struct{ Mistakes }

// fields says how to read each member of a table.
type fields map[string]func(*value)

// topLevel holds the fields that are easily written too far down, where TOML gives them to the table above.
// The field name is not among them: in a rule, it is more likely meant as the kind.
var topLevel = []string{"case", "word", "skip", "trivia"}

const moveToTop = "as a setting of the dialect, it must stand before the first [table]"

func (r *specReader) table(v *value, known fields) {
	for _, member := range v.children {
		if read := known[member.key]; read != nil {
			read(member)
		} else if slices.Contains(topLevel, member.key) {
			r.Addf(member.line, "unknown field %q; %s", member.key, moveToTop)
		} else {
			r.Addf(member.line, "unknown field %q; the fields here are %s",
				member.key, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		}
	}
}

// is reports whether v is of the kind, and notes a mistake if not.
func (r *specReader) is(v *value, kind valueKind, want string) bool {
	if v.kind != kind {
		r.Addf(v.line, "%s: expected %s, found %s", v.key, want, v.kind)
	}
	return v.kind == kind
}

// members returns the children of v, if it is of the kind.
func (r *specReader) members(v *value, kind valueKind, want string) []*value {
	if !r.is(v, kind, want) {
		return nil
	}
	return v.children
}

func (r *specReader) text(into *Text) func(*value) {
	return func(v *value) {
		if r.is(v, stringKind, "a string") {
			*into = Text{v.text, v.line}
		}
	}
}

func (r *specReader) flag(into *bool) func(*value) {
	return func(v *value) { *into = r.is(v, boolKind, "true or false") && v.text == "true" }
}

func (r *specReader) texts(v *value) []Text {
	items := r.members(v, arrayKind, "an array of strings")
	texts := make([]Text, len(items))
	for i, item := range items {
		r.text(&texts[i])(item)
	}
	return texts
}

// someTexts reads a list that would mean "never" if it were empty, which no author intends.
func (r *specReader) someTexts(into *[]Text) func(*value) {
	return func(v *value) {
		if texts := r.texts(v); len(texts) > 0 {
			*into = texts
		} else if v.kind == arrayKind {
			r.Addf(v.line, "%s: the list is empty; fill it, or leave the field out", v.key)
		}
	}
}

func (r *specReader) literals(v *value) (literals []Literals) {
	for _, kind := range r.members(v, tableKind, "a table of kinds") {
		literals = append(literals, Literals{Text{kind.key, kind.line}, r.texts(kind)})
	}
	return literals
}

func (r *specReader) fragments(v *value) (fragments []Fragment) {
	for _, member := range r.members(v, tableKind, "a table of patterns") {
		fragment := Fragment{Name: member.key}
		r.text(&fragment.Pattern)(member)
		fragments = append(fragments, fragment)
	}
	return fragments
}

func (r *specReader) rules(v *value) (rules []Rule) {
	for _, item := range r.members(v, arrayKind, "an array of tables, each written [[rules]]") {
		if !r.is(item, tableKind, "a table") {
			continue
		}
		rule := Rule{Line: item.line}
		r.table(item, fields{
			"kind":        r.text(&rule.Kind),
			"pattern":     r.text(&rule.Pattern),
			"followed_by": r.text(&rule.FollowedBy),
			"not_before":  r.text(&rule.NotBefore),
			"open":        r.text(&rule.Open),
			"close":       r.text(&rule.Close),
			"escape":      r.text(&rule.Escape),
			"suffix":      r.text(&rule.Suffix),
			"doubled":     r.flag(&rule.Doubled),
			"nested":      r.flag(&rule.Nested),
			"multiline":   r.flag(&rule.Multiline),
			"in":          r.someTexts(&rule.In),
			"after":       r.someTexts(&rule.After),
			"not_after":   r.someTexts(&rule.NotAfter),
			"push":        r.text(&rule.Push),
			"pop":         r.flag(&rule.Pop),
			"heredoc":     func(v *value) { rule.Heredoc = r.heredoc(v) },
		})
		rules = append(rules, rule)
	}
	return rules
}

func (r *specReader) modes(v *value) (modes []Mode) {
	for _, member := range r.members(v, tableKind, "a table of modes") {
		if !r.is(member, tableKind, `a table, such as {} or { like = "main" }`) {
			continue
		}
		mode := Mode{Name: Text{member.key, member.line}}
		r.table(member, fields{"like": r.text(&mode.Like), "rest": r.text(&mode.Rest)})
		modes = append(modes, mode)
	}
	return modes
}

func (r *specReader) lines(v *value) *Lines {
	if !r.is(v, tableKind, "a table, written [lines]") {
		return nil
	}
	lines := &Lines{Line: v.line}
	r.table(v, fields{
		"breaks": r.someTexts(&lines.Breaks),
		"after":  r.someTexts(&lines.After),
		"end":    r.text(&lines.End),
		"indent": r.text(&lines.Indent),
		"dedent": r.text(&lines.Dedent),
	})
	return lines
}

func (r *specReader) heredoc(v *value) *Heredoc {
	if !r.is(v, tableKind, `a table, such as { kind = "body", after = "newline" }`) {
		return nil
	}
	heredoc := &Heredoc{Line: v.line}
	r.table(v, fields{"kind": r.text(&heredoc.Kind), "after": r.text(&heredoc.After), "strip": r.text(&heredoc.Strip)})
	return heredoc
}

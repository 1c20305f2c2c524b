package scan

import (
	"fmt"
	"strings"

	"github.com/triepack/triepack/internal/section"
)

// templatePart is plain text, and the field that follows it.
type templatePart struct {
	text  string
	field templateField
}

type templateField uint8

const (
	noField templateField = iota
	textField
	keyField
	valueField
)

// templateMarks is all that may start at a brace.
var templateMarks = [...]struct {
	mark  string
	means templatePart
}{
	{"{{", templatePart{text: "{"}},
	{"}}", templatePart{text: "}"}},
	{"{text}", templatePart{field: textField}},
	{"{key}", templatePart{field: keyField}},
	{"{value}", templatePart{field: valueField}},
}

// WithTemplate replaces each match by template, with three fields filled in:
// {text} is the match as it stands, {key} the key as its source spelled it, and
// {value} its value, or nothing. {{ and }} stand for braces, and any other brace
// is an error. What is filled in is never expanded again.
func WithTemplate(template string) (Replacement, error) {
	r := Replacement{kind: byTemplate}
	for rest := template; rest != ""; {
		brace := strings.IndexAny(rest, "{}")
		if brace < 0 {
			r.template = append(r.template, templatePart{text: rest})
			break
		}
		part, after, err := cutTemplateMark(rest[brace:])
		if err != nil {
			return Replacement{}, err
		}
		part.text = rest[:brace] + part.text
		r.template, rest = append(r.template, part), after
	}
	return r, nil
}

// cutTemplateMark reads the mark that starts rest.
func cutTemplateMark(rest string) (templatePart, string, error) {
	for _, known := range templateMarks {
		if after, ok := strings.CutPrefix(rest, known.mark); ok {
			return known.means, after, nil
		}
	}
	if end := strings.IndexByte(rest, '}'); end > 0 {
		return templatePart{}, "", fmt.Errorf("the template has an unknown field %q; use {text}, {key} or {value}, or {{ and }} for braces", rest[:end+1])
	}
	return templatePart{}, "", fmt.Errorf("the template has an unmatched %[1]c; write %[1]c%[1]c for a brace", rest[0])
}

func (r *Replacement) appendTemplate(dst []byte, t *section.Pack, key int, match []byte) []byte {
	for _, part := range r.template {
		dst = append(dst, part.text...)
		switch part.field {
		case textField:
			dst = append(dst, match...)
		case keyField:
			dst = append(dst, t.Keys.Spelled.At(key)...)
		case valueField:
			value, _ := t.Keys.Value(key)
			dst = r.appendCased(dst, value, match)
		}
	}
	return dst
}

package lexer

import (
	"slices"

	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/lexer"
)

// filter is an after or not_after list, with its names found. One that lists
// nothing admits every token.
type filter struct {
	// only is set for after, which admits just what it lists.
	only        bool
	start       bool
	kinds, keys map[int]bool
}

// writePrevious sorts the start of the text, the kinds and the keys into classes,
// by the filters that admit them.
func (w *stateWriter) writePrevious(s *lexer.Stateful) {
	filters, namedKeys := w.filters(), map[int]bool{}
	classes := map[string]int{}
	classOf := func(lists func(*filter) bool) uint8 {
		row := make([]uint8, len(filters))
		for i := range filters {
			row[i] = bit[uint8](lists(&filters[i]) == filters[i].only, 1)
		}
		class, known := classes[string(row)]
		if !known {
			class = len(classes)
			classes[string(row)], s.Admitted = class, append(s.Admitted, row...)
		}
		return uint8(class)
	}
	classOf(func(f *filter) bool { return f.start })
	for kind := range len(w.kinds) {
		s.PreviousOfKinds = append(s.PreviousOfKinds, classOf(func(f *filter) bool { return f.kinds[kind] }))
	}
	for _, f := range filters {
		for key := range f.keys {
			namedKeys[key] = true
		}
	}
	if len(namedKeys) > 0 {
		for key, kind := range w.lexer.KeyKinds {
			class := s.PreviousOfKinds[kind]
			if namedKeys[key] {
				class = classOf(func(f *filter) bool { return f.kinds[int(kind)] || f.keys[key] })
			}
			s.PreviousOfKeys = append(s.PreviousOfKeys, class)
		}
	}
	if s.PreviousCount = uint16(len(classes)); len(classes) > format.MaxPreviousClasses {
		w.Addf(0, "after and not_after are past the limit of %d sets of tokens that they can tell apart", format.MaxPreviousClasses)
	}
}

// filters returns the filter of each rule, and then that of the end of a line.
func (w *stateWriter) filters() (filters []filter) {
	for _, r := range w.rules {
		if len(r.After) > 0 {
			filters = append(filters, w.filter(r.name+": after", r.After, true))
		} else {
			filters = append(filters, w.filter(r.name+": not_after", r.NotAfter, false))
		}
		if h := r.Heredoc; h != nil && w.zeroWidth(w.optionalKind(h.After)) {
			w.Addf(h.After.Line, "%s: heredoc: after: tokens of the kind %q have no width; name the kind of the rule that matches the LF", r.name, h.After.Value)
		}
	}
	var after []dialect.Text
	if w.spec.Lines != nil {
		after = w.spec.Lines.After
	}
	return append(filters, w.filter("lines: after", after, len(after) > 0))
}

func (w *stateWriter) filter(field string, names []dialect.Text, only bool) filter {
	f := filter{only: only, kinds: map[int]bool{}, keys: map[int]bool{}}
	for _, name := range names {
		kind, isKind := w.kinds[name.Value]
		hit, isKey := w.pack.LongestInTrie([]byte(name.Value))
		if isKey = isKey && hit.Length == len(name.Value); isKey {
			f.keys[hit.Key] = true
		}
		if isKind {
			f.kinds[kind] = true
		}
		switch {
		case name.Value == "":
			f.start = true
		case !isKind && !isKey:
			w.Addf(name.Line, "%s: %q is neither a kind nor the spelling of a literal", field, name.Value)
		case only && (!isKind || !w.canBePrevious(uint16(kind))) && (!isKey || !w.canBePrevious(w.lexer.KeyKinds[hit.Key])):
			w.Addf(name.Line, "%s: %q is never the previous token, as it is skipped, trivia, or stands before a line's first token", field, name.Value)
		}
	}
	return f
}

func (w *stateWriter) canBePrevious(kind uint16) bool {
	s := &w.lexer.Stateful
	indents := slices.Contains([]uint16{s.Indent, s.Dedent}, kind) && kind != s.LineEnd && w.zeroWidth(kind)
	return w.lexer.Skipped[kind] == 0 && s.Roles[kind]&lexer.Trivia == 0 && !indents
}

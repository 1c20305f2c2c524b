package list

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/triepack/triepack/internal/keyline"
)

// A tally counts an oddity, so that it costs one warning however often it occurs.
type tally struct{ count, firstLine int }

func (t *tally) note(line int) {
	if t.count == 0 {
		t.firstLine = line
	}
	t.count++
}

// doubts are the things that are read as they stand, but are seldom meant.
type doubts struct {
	keyless, seams                        tally
	tabbed, multiline, hidden, decomposed tally
}

func (r *reader) warnOfDoubts() {
	for _, doubt := range []struct {
		tally
		text string
	}{
		{r.keyless, "left out a row that has no key"},
		{r.seams, "took a byte-order mark within a line for the start of another file"},
		{r.tabbed, "a key has a tab in it; pass --format tsv if a value follows the tab"},
		{r.multiline, "a quoted key runs over several lines"},
		{r.hidden, "a key has a control character or a no-break space in it, and matches only text that has it too"},
		{r.decomposed, "a key is not in Unicode's composed form (NFC), so it will miss most text that looks the same"},
	} {
		switch {
		case doubt.count == 1:
			r.warnf(doubt.firstLine, "%s", doubt.text)
		case doubt.count > 1:
			r.warnf(doubt.firstLine, "%s (the first of %d)", doubt.text, doubt.count)
		}
	}
}

// inspectKey notes a key that is not what it looks like in an editor.
// Escapes and Raw show that a key is meant as it stands.
func (r *reader) inspectKey(cell []byte, line int) {
	if r.Raw || isPrintableASCII(cell) {
		return
	}
	switch key := trim(cell); {
	case keyline.EscapedLength(key) == len(key):
	case bytes.IndexByte(key, '\n') >= 0:
		r.multiline.note(line)
	case r.Format == Text && bytes.IndexByte(key, '\t') >= 0:
		r.tabbed.note(line)
	case bytes.ContainsFunc(key, isHidden):
		r.hidden.note(line)
	case !norm.NFC.IsNormal(key):
		r.decomposed.note(line)
	}
}

func isPrintableASCII(text []byte) bool {
	for _, b := range text {
		if b < ' ' || b >= utf8.RuneSelf-1 {
			return false
		}
	}
	return true
}

func isHidden(r rune) bool {
	return unicode.IsControl(r) || r == '\u00A0' || r == '\u202F' || r == '\u200B'
}

// warnOfFence spots a list that was copied from Markdown along with its fence.
func (r *reader) warnOfFence() {
	fence := []byte("```")
	if text := trim(r.text); bytes.HasPrefix(text, fence) && bytes.HasSuffix(text, append([]byte{'\n'}, fence...)) {
		r.warnf(1, "the first and last lines look like a Markdown fence, which is read as part of the list")
	}
}

// warnOfTable spots plain TSV that is really another table, or one with a header.
func (r *reader) warnOfTable(s *sample) {
	const fewestRows = 3
	if len(s.rows) < fewestRows {
		return
	}
	top := s.tableStart()
	_, pairs := s.usual(width)
	titled := top > 0 && pairs >= fewestRows && pairs == len(s.rows)-top
	if titled || s.headerEvidence(top) == HeaderPresent {
		r.warnUnclearHeader(s.rows[top])
	}
	if s.columns() > 1 {
		return
	}
	for _, delimiter := range []byte(",;") {
		if _, rows := r.sample(delimiter).usual(width); rows == len(s.rows) {
			r.warnf(s.rows[0].line, "no row has a tab, but each has %q; pass --format csv if that is between the cells", delimiter)
		}
	}
}

func (r *reader) warnUnclearHeader(top row) {
	r.warnf(top.line, "unclear whether this row is a header (%s), so every row was read as data; "+
		"settle it with --header or --no-header, or give --column a name", showCells(top.cells))
}

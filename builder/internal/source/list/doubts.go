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
	wide, nested, padded, notHosts        tally
	hostsLines, adblockRules, wildcards   tally
	commentLines, commentEnds             [len(commentMarkers)]tally
	cutKeys, cutPhrases                   tally
}

func (r *reader) warnOfDoubts() {
	r.warnOfComments()
	for _, doubt := range []struct {
		tally
		text string
	}{
		{r.hostsLines, "a key looks like a line of a hosts file; pass --format hosts if it is, or --format txt if not"},
		{r.adblockRules, "a key looks like an Adblock rule; pass --format adblock if it is, or --format txt if not"},
		{r.wildcards, "a key starts with *. as a wildcard does, but matches only a *; remove that, " +
			"since lookup --domain covers subdomains, or pass --format txt if it is meant"},
		{r.notHosts, "left out what is neither an address nor a host's name; pass --format txt to take lines as they are"},
		{r.wide, "a row has more cells than most, so its key may be cut short; " + quoteAdvice(r.Delimiter)},
		{r.nested, "left out a row whose key is an array or an object; choose another --column if that is the wrong one"},
		{r.padded, "a key has spaces around it, which JSON keeps; remove them, or pass --raw if they are meant"},
		{r.keyless, "left out a row that has no key"},
		{r.seams, "took a byte-order mark within a line for the start of another file"},
		{r.tabbed, "a key has a tab in it; pass --format tsv if a value follows the tab"},
		{r.multiline, "a quoted key runs over several lines"},
		{r.hidden, "a key has a control character or a no-break space in it, and matches only text that has it too"},
		{r.decomposed, "a key is not in Unicode's composed form (NFC), so without --fold forms it will miss most text that looks the same"},
	} {
		r.warnOf(doubt.tally, doubt.text)
	}
}

func (r *reader) warnOf(t tally, text string) {
	switch {
	case t.count == 1:
		r.warnf(t.firstLine, "%s", text)
	case t.count > 1:
		r.warnf(t.firstLine, "%s (the first of %d)", text, t.count)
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
		if _, rows := r.sample(string(delimiter)).usual(width); rows == len(s.rows) {
			r.warnf(s.rows[0].line, "no row has a tab, but each has %q; pass --format csv if that is between the cells", delimiter)
		}
	}
}

func (r *reader) warnUnclearHeader(top row) {
	r.warnf(top.line, "unclear whether this row is a header (%s), so every row was read as data; "+
		"settle it with --header or --no-header, or give --column a name", showCells(top.cells))
}

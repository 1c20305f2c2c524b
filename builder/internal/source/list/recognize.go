package list

import (
	"bytes"
	"encoding/json"
	"slices"
)

// recognize chooses the format of a .txt, or of a source whose name does not
// tell. The output of trie-inspect keys must come out as Text or TSV.
func (r *reader) recognize() string {
	text := trim(r.text)
	first, _, _ := bytes.Cut(text, []byte{'\n'})
	document, documents := isJSON(text), isJSON(first)
	if r.Format == "" && (r.Column != "" || r.ValueColumn != "" || r.Delimiter != "") {
		switch {
		case r.Delimiter == "" && document && (text[0] == '[' || len(first) < len(text)):
			return JSON
		case r.Delimiter == "" && documents:
			return JSONL
		}
		return CSV
	}
	switch lines := r.sampleLines(); {
	case r.isAdblock(lines):
		return Adblock
	case r.isHosts(lines):
		return Hosts
	case r.isHunspell(lines):
		return Hunspell
	case document:
		r.warnf(1, "this looks like JSON, but is read as a key per line; pass --format json if it is")
		r.literal = true // One warning is enough.
		return Text
	case documents:
		r.warnf(1, "this looks like JSON Lines, but each whole line is read as a key; pass --format jsonl if it is")
		r.literal = true
	}
	if r.Format == "" && bytes.IndexByte(text, '\t') >= 0 {
		for rows := r.rows(""); rows.next(); {
			if line := trim(rows.cells[0]); bytes.IndexByte(line, '\t') >= 0 {
				return TSV
			}
		}
	}
	return Text
}

// isJSON wants a string inside brackets, since "[]" and "1" are likely keys.
func isJSON(text []byte) bool { return bytes.IndexByte(text, '"') > 0 && json.Valid(text) }

// A line is the trimmed text of one line, and its number.
type line struct {
	text   []byte
	number int
}

// lineSample is the first lines of a text that are not blank and may hold keys.
type lineSample []line

func (r *reader) sampleLines() lineSample {
	var lines lineSample
	for rows := r.rows(""); len(lines) < sampleRows && rows.next(); {
		text := trim(rows.cells[0])
		marked := slices.ContainsFunc(commentMarkers[:], func(marker string) bool { return hasPrefix(text, marker) })
		if len(text) > 0 && !marked {
			lines = append(lines, line{text, rows.line})
		}
	}
	return lines
}

// filter returns the lines that pass a test.
func (s lineSample) filter(test func([]byte) bool) lineSample {
	return slices.DeleteFunc(slices.Clone(s), func(l line) bool { return !test(l.text) })
}

// mostly returns the lines that pass a test if they are nine in ten, else none.
func (s lineSample) mostly(test func([]byte) bool) lineSample {
	if passed := s.filter(test); 10*len(passed) >= 9*len(s) {
		return passed
	}
	return nil
}

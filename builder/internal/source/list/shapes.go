package list

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

// fewestAlike is how many lines must share a shape that one or two could have by chance.
const fewestAlike = 3

var (
	markup    = lazy.Regexp(`(?is)^(?:<!doctype html.*</html>|<html.*</html>|<\?xml .*</.*>|\{\\rtf.*)$`)
	dnsmasq   = lazy.Regexp(`^(?:address|server|local)=/[^/]+/`)
	bullet    = lazy.Regexp(`^(?:[-*•]|[0-9]+[.)])[ \t]+\S`)
	inQuotes  = lazy.Regexp(`^"[^"]+"[,;]?$|^'[^']+'[,;]?$`)
	frequency = lazy.Regexp(`^[+-]?[0-9]+(?:[.,][0-9]+)*(?:[eE][+-]?[0-9]+)?$`)
)

// warnOfShape spots a text whose lines are not just keys, and names the likeliest reading.
func (r *reader) warnOfShape() {
	lines := r.sampleLines()
	if len(lines) == 0 {
		return
	}
	if text := trim(r.text); (text[0] == '<' || text[0] == '{') && markup().Match(text) {
		r.warnf(lines[0].number, "this looks like HTML, XML or RTF, not a list; save it as plain text, or pass --format txt if it is one")
		return
	}
	for _, shape := range []func(lineSample) (lineSample, string){
		dnsmasqShape, bulletShape, quotedShape, terminatedShape, delimitedShape, oneLineShape, blankShape,
	} {
		if alike, advice := shape(lines); len(alike) > 0 {
			r.warnf(alike[0].number, "each whole line, such as %.60q, is read as a key, but %s, or pass --format txt if the lines are the keys",
				alike[0].text, advice)
			return
		}
	}
}

// tableAdvice gives the flags that take the keys from a column, and the values from the other of the first two.
func tableAdvice(delimiter string, column int) string {
	if delimiter != Blanks {
		delimiter = "'" + delimiter + "'"
	}
	return fmt.Sprintf("pass --format csv --delimiter %s --no-header --column %d (and maybe --value-column %d)", delimiter, column, 3-column)
}

// atLeast returns the lines if there are enough of them.
func (s lineSample) atLeast(n int) lineSample {
	if len(s) < n {
		return nil
	}
	return s
}

// varies reports whether a part of the lines mostly differs, as a table's keys
// do. What stands before the blank in "Route 6" and "Route 66" does not.
func (s lineSample) varies(part func([]byte) []byte) bool {
	seen := map[string]bool{}
	for _, l := range s {
		seen[string(part(l.text))] = true
	}
	return 2*len(seen) > len(s)
}

func dnsmasqShape(lines lineSample) (lineSample, string) {
	return lines.mostly(dnsmasq().Match), "these look like dnsmasq's rules; pass --format csv --delimiter / --no-header --column 2"
}

func bulletShape(lines lineSample) (lineSample, string) {
	return lines.mostly(bullet().Match).atLeast(fewestAlike), "the lines start with bullets or numbers; remove those"
}

func quotedShape(lines lineSample) (lineSample, string) {
	quoted := lines.mostly(inQuotes().Match).atLeast(2)
	if len(quoted) > 0 && quoted[0].text[0] == '\'' {
		return quoted, "the lines are in quotes; remove those"
	}
	return quoted, "the lines are in quotes; pass --format csv --no-header"
}

// terminatedShape spots a comma or semicolon after every key, or every key but the last.
func terminatedShape(lines lineSample) (lineSample, string) {
	for _, mark := range []byte(",;") {
		ended := lines[:len(lines)-1].mostly(func(line []byte) bool {
			return line[len(line)-1] == mark && line[0] != '&' && bytes.IndexByte(line, mark) == len(line)-1 // not &amp;
		})
		if len(ended) >= 2 {
			return ended, fmt.Sprintf("the lines end in %q; pass --format csv --delimiter '%c' --no-header", mark, mark)
		}
	}
	return nil, ""
}

func delimitedShape(lines lineSample) (lineSample, string) {
	for _, delimiter := range []string{"->", "=>", "→", ",", ";", "|", "=", ":"} {
		before := func(line []byte) []byte {
			left, _, _ := bytes.Cut(line, []byte(delimiter))
			return left
		}
		split := lines.mostly(func(line []byte) bool { return isSplitBy(line, delimiter) })
		arrow := len(delimiter) > 1
		// Before these two there is often a namespace, as in og:title.
		if arrow && len(split) > 0 || len(split) >= fewestAlike && (!strings.Contains("=:", delimiter) || split.varies(before)) {
			return split, fmt.Sprintf("%q seems to part columns; %s", delimiter, tableAdvice(delimiter, 1))
		}
	}
	return nil, ""
}

// isSplitBy passes over what only looks like cells: "Smith, Ann", URLs, times and addresses, and Base64.
func isSplitBy(line []byte, delimiter string) bool {
	left, right, _ := bytes.Cut(line, []byte(delimiter))
	if len(trim(left)) == 0 || len(bytes.Trim(right, delimiter+" ")) == 0 {
		return false
	}
	switch delimiter {
	case ",":
		return right[0] != ' ' || frequency().Match(trim(right))
	case ":":
		return strings.IndexByte(`:/\`, right[0]) < 0 && !isDigit(left[len(left)-1]) && len(bytes.Trim(line, ":0123456789abcdefABCDEF")) > 0
	case "=":
		return !bytes.ContainsAny(left, "/?<")
	}
	return true
}

func oneLineShape(lines lineSample) (lineSample, string) {
	if text := lines[0].text; len(lines) > 1 || max(bytes.Count(text, []byte{','}), bytes.Count(text, []byte{';'})) < fewestAlike-1 {
		return nil, ""
	}
	return lines, "this one line seems to hold several; put each on a line of its own"
}

// blankShape spots words with frequencies: "word 12", "word 12 tag" or "12 word".
func blankShape(lines lineSample) (lineSample, string) {
	for column := range 2 {
		counted := lines.mostly(func(line []byte) bool {
			words := bytes.Fields(line)
			// A tab has a warning of its own.
			return len(words) >= 2 && len(words) <= 3-column && !slices.Contains(line, '\t') &&
				frequency().Match(words[1-column]) && !frequency().Match(words[column])
		})
		if len(counted) >= fewestAlike && counted.varies(func(line []byte) []byte { return bytes.Fields(line)[column] }) {
			return counted, "a blank seems to part a word from a number; " + tableAdvice(Blanks, column+1)
		}
	}
	return nil, ""
}

package pattern

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsName reports whether {name} would be read as a reference to a fragment.
func IsName(name string) bool { return name != "" && nameLength(name) == len(name) }

// nameLength measures the fragment name that starts s.
func nameLength(s string) int {
	for i, c := range s {
		if !unicode.IsLetter(c) && (i == 0 || !unicode.IsDigit(c) && c != '_' && c != '-') {
			return i
		}
	}
	return len(s)
}

// replaceReferences returns source with each {name} replaced by with(name).
func replaceReferences(source string, with func(name string) string) string {
	var out strings.Builder
	for source != "" {
		n := 1
		switch source[0] {
		case '\\':
			n = escapeLength(source)
		case '[':
			n = classLength(source)
		case '{':
			if end := 1 + nameLength(source[1:]); end > 1 && strings.HasPrefix(source[end:], "}") {
				out.WriteString(with(source[1:end]))
				source = source[end+1:]
				continue
			}
		}
		out.WriteString(source[:n])
		source = source[n:]
	}
	return out.String()
}

// replaceProperties returns source with each identifier property written out as ranges.
// It tells replaced of each.
func replaceProperties(source string, replaced func(escape, ranges string)) string {
	var out strings.Builder
	for at, classEnd := 0, 0; at < len(source); {
		n := 1
		if source[at] == '\\' {
			n = escapeLength(source[at:])
		} else if source[at] == '[' && at >= classEnd {
			classEnd = at + classLength(source[at:])
		}
		piece := source[at : at+n]
		if ranges := spellProperty(piece); ranges != "" {
			if at >= classEnd {
				ranges = "[" + ranges + "]"
			}
			replaced(piece, ranges)
			piece = ranges
		}
		out.WriteString(piece)
		at += n
	}
	return out.String()
}

// escapeLength measures the escape that starts s. Malformed ones are left to regexp/syntax to report.
func escapeLength(s string) int {
	switch s[:min(3, len(s))] {
	case `\p{`, `\P{`, `\x{`:
		return lengthThrough(s, "}")
	}
	if strings.HasPrefix(s, `\Q`) {
		return lengthThrough(s, `\E`)
	}
	_, size := utf8.DecodeRuneInString(s[1:])
	return 1 + size
}

// classLength measures the bracketed class that starts s.
func classLength(s string) int {
	rest := strings.TrimPrefix(s[1:], "^")
	rest = strings.TrimPrefix(rest, "]") // first in a class, it is a member
	for rest != "" && rest[0] != ']' {
		n := 1
		if rest[0] == '\\' {
			n = escapeLength(rest)
		} else if name, ok := strings.CutPrefix(rest, "[:"); ok {
			if after := strings.TrimLeft(name, "^abcdefghijklmnopqrstuvwxyz"); strings.HasPrefix(after, ":]") {
				n = len(rest) - len(after) + len(":]")
			}
		}
		rest = rest[n:]
	}
	return len(s) - len(strings.TrimPrefix(rest, "]"))
}

// lengthThrough measures s up to and including end, or all of s if end is missing.
func lengthThrough(s, end string) int {
	_, after, _ := strings.Cut(s, end)
	return len(s) - len(after)
}

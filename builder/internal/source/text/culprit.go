package text

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// NameCulprit returns a parser's complaint about the start of rest. The TOML and
// JSON parsers quote a character's first byte as if it were Latin-1, which would
// hide the usual culprits: a curly quote or a no-break space.
func NameCulprit(complaint error, rest []byte) string {
	r, size := utf8.DecodeRune(rest)
	if size < 2 {
		return complaint.Error()
	}
	first, whole := rune(rest[0]), fmt.Sprintf("%#U", r)
	return strings.NewReplacer(fmt.Sprintf("%#U", first), whole, fmt.Sprintf("%q", first), whole).Replace(complaint.Error())
}

package pattern

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"
)

var codePointEscape = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\\(?:u\{([[:xdigit:]]+)\}|u([[:xdigit:]]{4})|U([[:xdigit:]]{8}))`)
})

// surrogatePair is how JavaScript, Java and JSON spell one character beyond U+FFFF.
var surrogatePair = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\\u([dD][89abAB][[:xdigit:]]{2})\\u([dD][c-fC-F][[:xdigit:]]{2})`)
})

// advice says how a dialect spells a construct of other regexp engines that source has tripped over.
// It returns "" if the mistake is of another sort.
func advice(bad *syntax.Error, source string) string {
	if bad.Code == syntax.ErrInvalidRepeatOp && strings.HasSuffix(bad.Expr, "+") {
		return fmt.Sprintf("the possessive repeat %s is unsupported; write %s, as the longest match always wins", bad.Expr, strings.TrimSuffix(bad.Expr, "+"))
	}
	if bad.Code != syntax.ErrInvalidEscape && bad.Code != syntax.ErrInvalidPerlOp && bad.Code != syntax.ErrInvalidNamedCapture {
		return ""
	}
	for rest := source; rest != ""; {
		if strings.HasPrefix(rest, bad.Expr) || strings.HasPrefix(bad.Expr, "(?<") && isLookBehind(rest) {
			return adviceAt(rest)
		}
		if rest[0] == '\\' {
			rest = rest[escapeLength(rest):]
		} else {
			rest = rest[1:]
		}
	}
	return ""
}

func isLookBehind(s string) bool { return strings.HasPrefix(s, "(?<=") || strings.HasPrefix(s, "(?<!") }

// codePoint reads hexadecimal digits. Too many give the largest rune, which no pattern accepts.
func codePoint(digits string) rune {
	n, _ := strconv.ParseInt(digits, 16, 32)
	return rune(n)
}

func adviceAt(s string) string {
	if m := surrogatePair().FindStringSubmatch(s); m != nil {
		return fmt.Sprintf(`%s is unsupported; write \x{%X}`, m[0], utf16.DecodeRune(codePoint(m[1]), codePoint(m[2])))
	}
	if m := codePointEscape().FindStringSubmatch(s); m != nil {
		r := codePoint(m[1] + m[2] + m[3])
		if utf16.IsSurrogate(r) {
			return fmt.Sprintf(`%s is half of a UTF-16 pair, and patterns match whole characters; write those, as in [\x{10000}-\x{10FFFF}]`, m[0])
		}
		return fmt.Sprintf(`%s is unsupported; write \x{%04X}`, m[0], r)
	}
	switch {
	case strings.HasPrefix(s, "(?>"):
		return "the atomic group (?>...) is unsupported; write (?:...), as the longest match always wins"
	case strings.HasPrefix(s, "(?x"):
		return "the flag x is unsupported; take out the spaces and comments, and name the parts of a long pattern under [fragments]"
	case strings.HasPrefix(s, `\h`):
		return `\h is unsupported; write [ \t] for a blank, or [[:xdigit:]] for a hexadecimal digit`
	case strings.HasPrefix(s, "(?<="):
		return `look-behind (?<=...) is unsupported; name the previous token in the rule instead, as in after = ["."]`
	case strings.HasPrefix(s, "(?<!"):
		return `look-behind (?<!...) is unsupported; name the previous token in the rule instead, as in not_after = ["."]`
	case strings.HasPrefix(s, "(?="):
		return `look-ahead (?=...) is unsupported; give the rule what must come next instead, as in followed_by = '\('`
	case strings.HasPrefix(s, "(?!"):
		return `look-ahead (?!...) is unsupported; give the rule the characters that must not come next instead, as in not_before = '[0-9]'`
	case len(s) > 1 && s[0] == '\\' && '1' <= s[1] && s[1] <= '9':
		return fmt.Sprintf(`the back-reference %s is unsupported in a pattern; use a delimited rule, as in open = '(["/])' with close = '\1'`, s[:2])
	}
	return ""
}

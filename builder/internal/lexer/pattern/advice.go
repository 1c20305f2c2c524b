package pattern

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"
)

var codePointEscape = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\\(?:u\{([[:xdigit:]]+)\}|u([[:xdigit:]]{4})|U([[:xdigit:]]{8}))`)
})

// advice says how a dialect spells a construct of other regexp engines that source has tripped over.
// It returns "" if the mistake is of another sort.
func advice(bad *syntax.Error, source string) string {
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

func adviceAt(s string) string {
	if m := codePointEscape().FindStringSubmatch(s); m != nil {
		return fmt.Sprintf(`%s is unsupported; write \x{%s}`, m[0], m[1]+m[2]+strings.TrimLeft(m[3], "0"))
	}
	switch {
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

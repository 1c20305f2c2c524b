package dialect

import (
	"regexp"
	"strings"
	"sync"
)

// patternSyntax finds what an author would hardly write in plain text: an escaped operator or class,
// a bracketed class with a repeat or a range, a choice, or a group with flags. TeX's \] and \) are left alone.
var patternSyntax = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\[*+?.|$^/"']|\\[nrtsSdwb]($|[^a-zA-Z])|\\[\])}].*\\[\])}]|` +
		`\[.+\][*+?]|\[.*\w-\w.*\]|\[\^.+\]|^\[["'` + "`" + `]{2,}\]$|[^|]\|[^|]|\(\?[a-z:]|\.[*+]`)
})

var escapedPunctuation = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\([[:punct:]])`)
})

// Doubts returns what is allowed in a dialect, but is probably not what its author meant.
func (s *Spec) Doubts() (doubts Mistakes) {
	for i, rule := range s.Rules {
		closer := rule.Close.Value
		if !patternSyntax().MatchString(closer) {
			continue
		}
		advice := `for a choice of closers, write a rule for each, or repeat a group of open with \1; for more, write a pattern rule`
		if plain := escapedPunctuation().ReplaceAllString(closer, "$1"); !patternSyntax().MatchString(plain) {
			advice = "write close = " + tomlString(plain)
		} else if closer == `\n` {
			advice = `for the rest of a line, write a pattern rule that ends in [^\n]*`
		}
		doubts.Addf(rule.Close.Line, "rule %d (%s): close is plain text, but `%.80s` looks like a pattern; %s", i+1, rule.Kind.Value, closer, advice)
	}
	return doubts
}

func tomlString(s string) string {
	if strings.Contains(s, "'") {
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(s) + `"`
	}
	return "'" + s + "'"
}

package dialect

import (
	"regexp"
	"slices"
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

// otherReference finds the ways in which other tools refer to a group.
var otherReference = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\[2-9]|\$[1-9]|\$\{[1-9]\}|\\[gk][<{]\w+[>}]`)
})

// Doubts returns what is allowed in a dialect, but is probably not what its author meant.
func (s *Spec) Doubts() Mistakes {
	doubts := slices.Concat(s.patternClosers(), s.misplacedLists(), s.unreachedModes())
	return doubts.Sorted()
}

func (s *Spec) patternClosers() (doubts Mistakes) {
	for i, rule := range s.Rules {
		closer := rule.Close.Value
		if reference := otherReference().FindString(closer); reference != "" && strings.Contains(rule.Open.Value, "(") {
			doubts.Addf(rule.Close.Line, "rule %d (%s): close is plain text, but `%.80s` looks like a reference; only \\1 is one, for the first group of open",
				i+1, rule.Kind.Value, reference)
			continue
		}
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

// misplacedLists finds skip and trivia written below [literals], where TOML makes them kinds of literals.
func (s *Spec) misplacedLists() (doubts Mistakes) {
	for _, literals := range s.Literals {
		name := literals.Kind.Value
		if (name == "skip" || name == "trivia") && slices.ContainsFunc(literals.Spellings, s.isKindOfRule) {
			doubts.Addf(literals.Kind.Line, "%s stands under [literals], and so is a kind with these spellings; %s", name, moveToTop)
		}
	}
	return doubts
}

func (s *Spec) isKindOfRule(name Text) bool {
	return slices.ContainsFunc(s.Rules, func(r Rule) bool { return r.Kind.Value == name.Value })
}

// unreachedModes finds the modes that nothing pushes or inherits from.
func (s *Spec) unreachedModes() (doubts Mistakes) {
	used := map[string]bool{"main": true}
	for _, rule := range s.Rules {
		used[rule.Push.Value] = true
	}
	for _, mode := range s.Modes {
		used[mode.Like.Value] = true
	}
	for _, mode := range s.Modes {
		if name := mode.Name.Value; !used[name] {
			doubts.Addf(mode.Name.Line, "the mode %q is never entered; give a rule push = %[1]q", name)
		}
	}
	return doubts
}

func tomlString(s string) string {
	if strings.Contains(s, "'") {
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(s) + `"`
	}
	return "'" + s + "'"
}

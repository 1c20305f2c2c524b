package ignore

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/triepack/triepack/internal/position"
)

const wildcards = `*?[]{}\`

// A verdict is what rules say of a path.
type verdict uint8

const (
	unmatched verdict = iota
	matched
	negated // matched by a rule that starts with "!"
)

// A rule is one line in the syntax of gitignore(5).
type rule struct {
	glob string
	// suffix is the plain text that ends the glob. Testing it first spares
	// nearly all calls of the matcher.
	suffix  string
	verdict verdict
	// anchored rules match a path from the rules' directory, others just a name.
	anchored        bool
	directoriesOnly bool
}

// parseRule returns ok for all but blank lines, comments and errors.
func parseRule(line string) (r rule, ok bool, err error) {
	glob := strings.TrimSuffix(line, "\r")
	if !strings.HasSuffix(glob, `\ `) {
		glob = strings.TrimRight(glob, " \t")
	}
	if glob == "" || glob[0] == '#' {
		return r, false, nil
	}
	r.verdict = matched
	if glob[0] == '!' {
		glob, r.verdict = glob[1:], negated
	}
	glob, r.directoriesOnly = strings.CutSuffix(glob, "/")
	r.anchored = strings.Contains(glob, "/")
	glob = strings.TrimPrefix(glob, "/")
	if strings.HasSuffix(glob, "/**") {
		glob += "/*" // It stands for what is inside, and not for the directory.
	}
	if !doublestar.ValidatePattern(glob) {
		return r, false, fmt.Errorf("%q is not a valid glob", line)
	}
	r.glob, r.suffix = bytewise(glob), glob[strings.LastIndexAny(glob, wildcards+"/")+1:]
	return r, true, nil
}

// bytewise makes a character of each byte. The matcher goes by characters, but
// for Git and ripgrep "?" and a class stand for one byte.
func bytewise(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return text
	}
	var characters []byte
	for _, b := range []byte(text) {
		characters = utf8.AppendRune(characters, rune(b))
	}
	return string(characters)
}

// rules are those of one file, of which the last that matches decides.
type rules []rule

// parseRules keeps the good lines, and reports the others.
func parseRules(name, text string) (parsed rules, err error) {
	for i, line := range strings.Split(strings.TrimPrefix(text, position.BOM), "\n") {
		if r, ok, fault := parseRule(line); ok {
			parsed = append(parsed, r)
		} else if fault != nil {
			err = errors.Join(err, fmt.Errorf("%s:%d: %w", name, i+1, fault))
		}
	}
	return parsed, err
}

// judge takes a path from the rules' directory, with slashes.
func (rs rules) judge(path string, directory bool) verdict {
	name := path[strings.LastIndexByte(path, '/')+1:]
	for _, r := range slices.Backward(rs) {
		if r.directoriesOnly && !directory || !strings.HasSuffix(name, r.suffix) {
			continue
		}
		subject := name
		if r.anchored {
			subject = path
		}
		if doublestar.MatchUnvalidated(r.glob, bytewise(subject)) {
			return r.verdict
		}
	}
	return unmatched
}

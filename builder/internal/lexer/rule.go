package lexer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/lexer/pattern"
	"github.com/triepack/triepack/builder/internal/source/dialect"
)

// backReference stands in a closer for the text of the opener's group.
const backReference = `\1`

// rule is a Rule with its patterns parsed. A machine that it doesn't need is nil.
type rule struct {
	*dialect.Rule
	name                     string
	start, notBefore, suffix *machine
	giveBack                 int
	closer, closerTail       string
	group                    *group
	floor, ceiling           *pattern.Node // see bounds.go
	modes                    []int         // those that it is written in
}

// group finds what \1 stands for in an opener, or the word of a here-document.
type group struct {
	pattern.Split
	prefix, body, afterPrefix, afterBody *machine
}

func (r *rule) delimited() bool { return r.Open.Value != "" }

func (r *rule) origin() origin { return origin{r.Line, r.name} }

func (r *rule) field(name string, field dialect.Text) origin {
	return origin{cmp.Or(field.Line, r.Line), r.name + ": " + name}
}

func (c *compiler) parseRule(index int) *rule {
	r := &rule{Rule: &c.spec.Rules[index], name: fmt.Sprintf("rule %d", index+1)}
	c.checkKind(origin{cmp.Or(r.Kind.Line, r.Line), r.name}, r.Kind.Value)
	if r.Kind.Value != "" {
		r.name += " (" + r.Kind.Value + ")"
	}
	if err := r.checkFields(); err != nil {
		c.report(r.origin(), err)
		return r
	}
	c.placeRule(r)
	r.notBefore = c.class(r.field("not_before", r.NotBefore), r.NotBefore.Value)
	if r.delimited() {
		c.parseDelimited(r)
	} else {
		c.parsePatternRule(r)
	}
	return r
}

// checkFields finds fields that are missing or don't go together.
func (r *rule) checkFields() error {
	hasBodyField := r.Close.Value+r.Escape.Value+r.Suffix.Value != "" || r.Doubled || r.Nested || r.Multiline
	switch {
	case r.Pattern.Value == "" && !r.delimited():
		return errors.New("a rule needs pattern, or open and close")
	case r.Pattern.Value != "" && r.delimited():
		return errors.New("a rule has pattern or open, not both")
	case !r.delimited() && hasBodyField:
		return errors.New("close, escape, suffix, doubled, nested and multiline go with open, not with pattern")
	case !r.delimited():
		return nil
	case r.Heredoc != nil:
		return errors.New("heredoc goes with pattern, not with open")
	case r.Close.Value == "":
		return errors.New("open needs close")
	case r.FollowedBy.Value != "":
		return errors.New("followed_by goes with pattern, not with open")
	case !utf8.ValidString(r.Close.Value) || !utf8.ValidString(r.Escape.Value):
		return errors.New("close and escape must be valid UTF-8")
	case strings.Count(r.Close.Value, backReference) > 1:
		return errors.New(`close may use \1 only once`)
	case r.NotBefore.Value != "" && (r.Nested || strings.Contains(r.Close.Value, backReference)):
		return errors.New(`not_before can't go with nested or \1, since lexing would not take linear time`)
	}
	return nil
}

func (c *compiler) parsePatternRule(r *rule) {
	at, contextAt := r.field("pattern", r.Pattern), r.field("followed_by", r.FollowedBy)
	node, context := c.pattern(at, r.Pattern.Value), c.pattern(contextAt, r.FollowedBy.Value)
	if node != nil && context != nil {
		var fixed bool
		if r.giveBack, fixed = context.Width(); !fixed || r.giveBack > math.MaxUint16 {
			c.report(contextAt, fmt.Errorf("must match a fixed number of characters, at most %d", math.MaxUint16))
		}
		if node.Nullable() {
			c.report(at, errors.New("with followed_by, it must not match the empty text"))
		}
		node = pattern.Concat(node, context)
	}
	r.start = c.machine(at, node)
	if r.Heredoc != nil && node != nil {
		c.parseHeredoc(r, at)
	}
}

func (c *compiler) parseHeredoc(r *rule, at origin) {
	c.checkKind(r.heredocField("kind", r.Heredoc.Kind), r.Heredoc.Kind.Value)
	if r.Heredoc.After.Value == "" {
		c.report(r.heredocField("after", r.Heredoc.After), errors.New("name the kind of the token that the body follows, such as a line break"))
	}
	split, err := c.parser.ParseSplit(r.Pattern.Value)
	if err != nil {
		c.report(at, errors.New("with heredoc, its first group is the word that ends the body, and must stand outside "+
			"any repeat, alternative or fragment; write (?:...) for other groups"))
		return
	}
	r.group = c.group(at, split)
}

func (r *rule) heredocField(name string, field dialect.Text) origin {
	return origin{cmp.Or(field.Line, r.Heredoc.Line, r.Line), r.name + ": heredoc: " + name}
}

func (c *compiler) parseDelimited(r *rule) {
	at, suffixAt := r.field("open", r.Open), r.field("suffix", r.Suffix)
	r.start = c.machine(at, c.pattern(at, r.Open.Value))
	r.suffix = c.machine(suffixAt, c.pattern(suffixAt, r.Suffix.Value))
	var repeats bool
	r.closer, r.closerTail, repeats = strings.Cut(r.Close.Value, backReference)
	if r.Escape.Value != "" && strings.HasPrefix(r.closer, r.Escape.Value) {
		c.report(r.field("escape", r.Escape), errors.New("it would hide every closer; if a closer written twice is content, use doubled"))
	}
	if r.start == nil {
		return
	}
	if r.start.node.Nullable() {
		c.report(at, errors.New("it must not match the empty text"))
	}
	if repeats {
		c.parseGroup(r, at)
	}
	r.floor, r.ceiling = r.newFloor(), r.newCeiling()
}

func (c *compiler) parseGroup(r *rule, at origin) {
	split, err := c.parser.ParseSplit(r.Open.Value)
	if err != nil {
		c.report(at, err)
		return
	}
	if r.Close.Value == backReference && split.Group.Nullable() {
		c.report(at, errors.New("its group can match the empty text, which would leave close empty"))
	}
	r.group = c.group(at, split)
}

func (c *compiler) group(at origin, split pattern.Split) *group {
	g := &group{
		Split:       split,
		prefix:      c.machine(at, split.Prefix),
		body:        c.machine(at, split.Group),
		afterPrefix: c.machine(at, pattern.Concat(split.Group, split.Suffix)),
		afterBody:   c.machine(at, split.Suffix),
	}
	g.afterPrefix.reversed, g.afterBody.reversed = true, true
	return g
}

// checkSplit proves that an opener leaves no doubt about what its group matched.
func (c *compiler) checkSplit(r *rule) {
	suffix, err := c.dfas.Compile(r.group.Suffix)
	if err != nil {
		c.report(r.start.origin, err)
		return
	}
	switch classes, found, err := c.dfas.Ambiguity(r.group.prefix.dfa, r.group.body.dfa, suffix); {
	case err != nil:
		c.report(r.start.origin, err)
	case found:
		c.report(r.start.origin, fmt.Errorf(
			`for \1 it must split into prefix, group and suffix in only one way, but %.80q splits in two`, c.example(classes)))
	}
}

// example spells a text of the classes, legibly where it can.
func (c *compiler) example(classes []int) string {
	text := make([]rune, len(classes))
	for i, class := range classes {
		text[i] = c.members[class][0].Lo
		for char := range c.members[class].All {
			if unicode.IsPrint(char) {
				text[i] = char
				break
			}
		}
	}
	return string(text)
}

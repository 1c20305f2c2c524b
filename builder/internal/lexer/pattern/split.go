package pattern

import (
	"errors"
	"regexp/syntax"
	"slices"
)

// Split is a pattern cut around its first group.
type Split struct{ Prefix, Group, Suffix *Node }

// ParseSplit parses a pattern and cuts it around the first group that is written in it.
// The groups inside its fragments don't count.
func (p *Parser) ParseSplit(source string) (Split, error) {
	t, err := p.read(source)
	if err != nil {
		return Split{}, err
	}
	parts := []*syntax.Regexp{t.root}
	if t.root.Op == syntax.OpConcat {
		parts = t.root.Sub
	}
	i := slices.IndexFunc(parts, t.hasGroup)
	if i < 0 {
		return Split{}, errors.New(`close uses \1, but open has no group (those inside fragments don't count)`)
	}
	if parts[i].Op != syntax.OpCapture {
		return Split{}, errors.New(`for \1, the first group can't stand in a repeat or an alternative; write (?:...) for other groups`)
	}
	var nodes [3]*Node
	for j, piece := range [][]*syntax.Regexp{parts[:i], parts[i : i+1], parts[i+1:]} {
		if nodes[j], err = bounded(t.join(Concat, piece)); err != nil {
			return Split{}, err
		}
	}
	return Split{Prefix: nodes[0], Group: nodes[1], Suffix: nodes[2]}, nil
}

func (t *tree) hasGroup(re *syntax.Regexp) bool {
	if re.Op == syntax.OpCapture {
		_, isReference := t.references[re.Name]
		return !isReference
	}
	return slices.ContainsFunc(re.Sub, t.hasGroup)
}

package report

import (
	"html"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/keytree"
	"github.com/triepack/triepack/internal/section/keys"
)

const (
	// treeBytes is about how much of the page the trie may take.
	treeBytes   = 400 << 10
	markupBytes = 110 // of one node, without its text
	// Browsers limit how deep elements nest.
	mostLevels   = 64
	mostChildren = 400
	mostLetters  = 48
)

type tree struct {
	Root *node
	// Partial is set when some keys are left out.
	Partial bool
}

// node is a branch as the page shows it. Its prefix is Stem and then Label.
type node struct {
	Stem, Label string
	Keys        int

	IsKey    bool
	ID       int
	Spelling string // if it is not the prefix
	HasValue bool
	Value    string

	Children []*node
	// Hidden counts the keys below that no child shows.
	Hidden int

	branch keytree.Branch
	level  int
}

// growTree expands the branches breadth first, while the budget lasts.
func growTree(keys *keys.Keys, root keytree.Branch) tree {
	t := tree{Root: newNode(keys, root, 0)}
	budget := treeBytes
	for queue := []*node{t.Root}; len(queue) > 0; queue = queue[1:] {
		parent := queue[0]
		for branch := range parent.branch.Children {
			if budget <= 0 || parent.level == mostLevels || len(parent.Children) == mostChildren {
				t.Partial = true
				break
			}
			child := newNode(keys, branch, parent.level+1)
			parent.Children, parent.Hidden = append(parent.Children, child), parent.Hidden-child.Keys
			budget -= markupBytes + len(html.EscapeString(child.Stem+child.Label+child.Spelling+child.Value))
			queue = append(queue, child)
		}
	}
	return t
}

// spell marks spaces, since a branch may consist of one.
func spell(text []byte) string { return strings.ReplaceAll(clip(text, mostLetters), " ", "␣") }

func newNode(keys *keys.Keys, b keytree.Branch, level int) *node {
	n := &node{
		Stem:   spell(b.Prefix[:len(b.Prefix)-len(b.Label)]),
		Label:  spell(b.Label),
		Keys:   len(b.Keys),
		Hidden: len(b.Below()),
		branch: b,
		level:  level,
	}
	if n.ID, n.IsKey = b.Key(); n.IsKey {
		if spelled := keys.Spelled.At(n.ID); string(spelled) != string(b.Prefix) {
			n.Spelling = clip(spelled, mostLetters)
		}
		value, hasValue := keys.Value(n.ID)
		n.Value, n.HasValue = clip(value, mostLetters), hasValue
	}
	return n
}

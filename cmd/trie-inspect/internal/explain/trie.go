package explain

import (
	"bytes"
	"fmt"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/trie"
)

// trieSteps walks down from the root as far as text leads.
func trieSteps(t *section.Pack, text []byte) []Step {
	if len(t.Trie.Nodes) == 0 {
		return []Step{{Stage: Trie, Subject: "root", Detail: "the pack has no keys"}}
	}
	// No more than this can matter: folding shrinks a character at most threefold.
	text = text[:min(len(text), 3*t.Keys.Longest+4)]
	w := trieWalk{pack: t, rest: t.Fold.Append(nil, text)}
	if !bytes.Equal(w.rest, text) {
		w.steps = append(w.steps, Step{Stage: Trie, Subject: "fold", Detail: fmt.Sprintf("under case %v the text reads %s", t.Fold.Case, show.Brief(w.rest))})
	}
	for w.step() {
	}
	return w.steps
}

type trieWalk struct {
	pack  *section.Pack
	rest  []byte // of the folded text
	node  uint32
	depth int
	steps []Step
}

func (w *trieWalk) notef(format string, args ...any) {
	w.steps = append(w.steps, Step{Stage: Trie, Subject: fmt.Sprintf("node %d", w.node), Detail: fmt.Sprintf(format, args...)})
}

func (w *trieWalk) advance(to uint32, length int) {
	w.node, w.rest, w.depth = to, w.rest[length:], w.depth+length
}

// step visits one node, and reports whether the walk goes on.
func (w *trieWalk) step() bool {
	switch node := w.pack.Trie.Nodes[w.node]; node.Kind() {
	case trie.Leaf:
		key := w.pack.Keys.Folded.At(node.Index())
		tail := key[min(w.depth, len(key)):]
		switch {
		case len(tail) == 0:
			w.notef("%s ends here", keyName(w.pack, node.Index()))
		case bytes.HasPrefix(w.rest, tail):
			w.notef("only %s is left, and its tail %s follows", keyName(w.pack, node.Index()), show.Brief(tail))
		default:
			w.notef("only %s is left; it %s", keyName(w.pack, node.Index()), w.mismatch(tail))
		}
		return false
	case trie.Path:
		label := w.pack.Label(node)
		if !bytes.HasPrefix(w.rest, label) {
			w.notef("every key below %s", w.mismatch(label))
			return false
		}
		w.notef("every key below goes on with %s, as the text does", show.Brief(label))
		w.advance(node.Link, len(label))
		return true
	default:
		return w.fork(node)
	}
}

func (w *trieWalk) fork(node trie.Node) bool {
	if leaf := w.pack.Trie.Nodes[node.Link]; node.Kind() == trie.KeyFork && leaf.Kind() == trie.Leaf {
		w.notef("%s ends here", keyName(w.pack, leaf.Index()))
	}
	set := &w.pack.Trie.Sets[node.Index()]
	class := show.ByteSet(func(b byte) bool {
		_, ok := set.Rank(b)
		return ok
	})
	if len(w.rest) == 0 {
		w.notef("forks on %s, but the text ends", class)
		return false
	}
	rank, ok := set.Rank(w.rest[0])
	if !ok {
		w.notef("forks on %s, which lacks %s", class, show.Quoted(w.rest[:1]))
		return false
	}
	w.notef("forks on %s; takes %s", class, show.Quoted(w.rest[:1]))
	w.advance(node.FirstChild()+rank, 1)
	return true
}

func (w *trieWalk) mismatch(want []byte) string {
	if len(w.rest) == 0 {
		return fmt.Sprintf("goes on with %s, but the text ends", show.Brief(want))
	}
	return fmt.Sprintf("goes on with %s, but the text with %s", show.Brief(want), show.Brief(w.rest[:min(len(want), len(w.rest))]))
}

package keytree

import (
	"fmt"
	"io"
	"strings"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section/keys"
)

const dotPreamble = `digraph trie {
  rankdir=LR;
  node [fontname="monospace", fontsize=11, shape=circle, width=0.15, height=0.15, label=""];
  edge [fontname="monospace", fontsize=11, arrowsize=0.6];
`

// WriteDOT writes a branch as a Graphviz graph, down to depth edges from it, and
// returns the number of nodes. It leaves write errors for w to remember.
func WriteDOT(w io.Writer, keys *keys.Keys, root Branch, depth int) int {
	g := graph{w: w, keys: keys}
	fmt.Fprint(w, dotPreamble)
	if len(root.Prefix) > 0 {
		fmt.Fprintf(w, "  start [shape=point];\n  start -> n0 [label=\"%s\"];\n", dotLabel(root.Prefix))
	}
	g.branch(root, depth)
	fmt.Fprintln(w, "}")
	return g.nodes
}

type graph struct {
	w     io.Writer
	keys  *keys.Keys
	nodes int
}

func (g *graph) branch(b Branch, depth int) {
	node := g.nodes
	g.nodes++
	fmt.Fprintf(g.w, "  n%d%s;\n", node, g.attributes(b))
	if below := len(b.Below()); depth == 0 && below > 0 {
		fmt.Fprintf(g.w, "  more%d [shape=plaintext, fontcolor=gray40, label=\"%s\"];\n", node, show.Count(below, "more key"))
		fmt.Fprintf(g.w, "  n%d -> more%[1]d [style=dashed, color=gray40];\n", node)
		return
	}
	for child := range b.Children {
		fmt.Fprintf(g.w, "  n%d -> n%d [label=\"%s\"];\n", node, g.nodes, dotLabel(child.Label))
		g.branch(child, depth-1)
	}
}

func (g *graph) attributes(b Branch) string {
	id, ok := b.Key()
	if !ok {
		return ""
	}
	label := fmt.Sprintf(`%s\n#%d`, dotLabel(g.keys.Spelled.At(id)), id)
	if value, ok := g.keys.Value(id); ok {
		label += " = " + dotLabel(value)
	}
	return fmt.Sprintf(` [shape=box, style="rounded,filled", fillcolor="#e3efff", label="%s"]`, label)
}

// Graphviz reads HTML entities even in plain strings. Spaces would not show.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", " ", "␣")

func dotLabel(text []byte) string {
	const characters = 40
	return dotEscaper.Replace(cli.Visible(string(show.Clipped(text, characters))))
}

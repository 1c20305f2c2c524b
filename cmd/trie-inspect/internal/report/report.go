// Package report writes one self-contained HTML page about a pack. The page has
// no script, and a bounded size whatever the pack's.
package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/keytree"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
)

//go:embed page.html style.css
var assets embed.FS

type page struct {
	Title    string
	Identity []anatomy.Fact
	Figures  []anatomy.Fact
	Sections []anatomy.Section
	Map      byteMap
	Dispatch [][]cell
	Rules    []rule
	Hash     occupancy
	Tree     tree
	Topics   []anatomy.Topic
}

// Write writes the page for a pack, with root as the trie to browse.
func Write(w io.Writer, fileName string, p *section.Pack, root keytree.Branch) error {
	layout, err := template.New("page.html").Funcs(template.FuncMap{
		"number": show.Number,
		"count":  show.Count,
		"path":   anatomy.Path,
		"line":   func(text string) string { return clip([]byte(text), 300) },
	}).ParseFS(assets, "*")
	if err != nil {
		return err
	}
	sections := anatomy.SectionsOf(p)
	return layout.Execute(w, page{
		Title:    fileName,
		Identity: anatomy.Identity(p),
		Figures:  figures(p),
		Sections: sections,
		Map:      mapBytes(sections, len(p.Bytes)),
		Dispatch: dispatchGrid(&p.Lexer),
		Rules:    listRules(&p.Lexer),
		Hash:     hashOccupancy(&p.Hash),
		Tree:     growTree(&p.Keys, root),
		Topics:   anatomy.Topics(p),
	})
}

func figures(p *section.Pack) []anatomy.Fact {
	all := []anatomy.Fact{{Name: "keys", Value: show.Number(p.Keys.Len())}, {Name: "bytes", Value: show.Number(len(p.Bytes))}}
	if len(p.Lexer.Rules) > 0 {
		all = append(all, anatomy.Fact{Name: "rules", Value: show.Number(len(p.Lexer.Rules))})
	} else if p.Keys.Len() > 0 {
		all = append(all, anatomy.Fact{Name: "bytes per key", Value: fmt.Sprintf("%.1f", anatomy.BytesPerKey(p))})
	}
	return append(all, anatomy.Fact{Name: "trie nodes", Value: show.Number(len(p.Trie.Nodes))})
}

// clip shortens text, and makes its control characters visible: a browser would
// drop some, and let others reorder the page.
func clip(text []byte, characters int) string {
	return cli.Visible(string(show.Clipped(text, characters)))
}

package chromalexer

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/chroma/v2"

	"github.com/triepack/triepack/dialects"
)

// Builtin returns a lexer for one of [dialects.Names], with its token types. The pack is opened
// at the first use. The error for an unknown name matches [fs.ErrNotExist].
func Builtin(name string) (chroma.Lexer, error) {
	if _, ok := languages[name]; !ok {
		return nil, fmt.Errorf("chromalexer: the built-in dialect %q: %w; choose from %s",
			name, fs.ErrNotExist, strings.Join(dialects.Names(), ", "))
	}
	return builtin(name), nil
}

func builtin(name string) *lexer {
	language := languages[name]
	l := &lexer{config: chroma.Config{Name: language.name, Aliases: []string{name}, Filenames: strings.Fields(language.files)}}
	l.dialect = sync.OnceValues(func() (*dialect, error) {
		pack, err := dialects.Open(name)
		if err != nil {
			return nil, err
		}
		return newDialect(pack, Types{Kinds: language.kinds, Words: byWord(language.words), After: byWord(language.after)})
	})
	if name == "html" {
		l.refine = embedder{"<script": builtin("javascript"), "<style": builtin("css")}.refine
	}
	return l
}

// Register replaces a registry's lexers for the languages that have a built-in dialect. Each new
// lexer takes over the names, file patterns and analyser of the old one. Call it before the registry
// is in use; most programs use lexers.GlobalLexerRegistry.
func Register(registry *chroma.LexerRegistry) {
	for _, name := range slices.Sorted(maps.Keys(languages)) {
		if name == "go-semicolons" { // it looks the same as go
			continue
		}
		l := builtin(name)
		if old := registry.Get(l.config.Name); old != nil && old.Config().Name == l.config.Name {
			l.config, l.analyser = *old.Config(), old.AnalyseText
			leaveTSX(registry, old, &l.config)
		}
		registry.Register(l)
	}
}

// leaveTSX keeps chroma's TypeScript lexer for TSX, whose markup the dialect does not know.
func leaveTSX(registry *chroma.LexerRegistry, old chroma.Lexer, config *chroma.Config) {
	if !slices.Contains(config.Filenames, "*.tsx") {
		return
	}
	isTSX := func(name string) bool { return strings.HasSuffix(name, "tsx") }
	config.Aliases = slices.DeleteFunc(slices.Clone(config.Aliases), isTSX)
	config.Filenames = slices.DeleteFunc(slices.Clone(config.Filenames), isTSX)
	registry.Register(renamed{old, &chroma.Config{Name: "TSX", Aliases: []string{"tsx"}, Filenames: []string{"*.tsx"}}})
}

type renamed struct {
	chroma.Lexer
	config *chroma.Config
}

func (r renamed) Config() *chroma.Config { return r.config }

// embedder holds the lexers for the content of HTML elements, by their start tags.
type embedder map[string]chroma.Lexer

// refine lexes the content of scripts and styles, which comes with the type Other.
func (e embedder) refine(tokens []chroma.Token) ([]chroma.Token, error) {
	refined := make([]chroma.Token, 0, len(tokens))
	tag := ""
	for _, token := range tokens {
		if token.Type == chroma.NameTag && token.Value[0] == '<' {
			tag = token.Value
		}
		if token.Type != chroma.Other {
			refined = append(refined, token)
		} else if inner := e[strings.ToLower(tag)]; inner == nil {
			refined = append(refined, chroma.Token{Type: chroma.Text, Value: token.Value})
		} else {
			next, err := inner.Tokenise(&chroma.TokeniseOptions{Nested: true}, token.Value)
			if err != nil {
				return nil, err
			}
			refined = slices.AppendSeq(refined, next.Stdlib())
		}
	}
	return refined, nil
}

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
	switch name {
	case "html":
		l.refine = embedder{"<script": builtin("javascript"), "<style": builtin("css")}.refine
	case "json":
		l.refine = refineJSON
	case "python":
		l.refine = refinePython
	}
	return l
}

// Register replaces a registry's lexers for the languages that have a built-in dialect. Each new
// lexer takes over the names, file patterns and analyser of the old one, and leaves to it any text
// in which the dialect finds an error. Call it before the registry is in use; most programs use
// lexers.GlobalLexerRegistry.
func Register(registry *chroma.LexerRegistry) {
	for _, name := range slices.Sorted(maps.Keys(languages)) {
		if name == "go-semicolons" { // it looks the same as go
			continue
		}
		l := builtin(name)
		old := registry.Get(l.config.Name)
		if old == nil || old.Config().Name != l.config.Name {
			registry.Register(l)
			continue
		}
		l.config, l.analyser = *old.Config(), old.AnalyseText
		leaveTSX(registry, old, &l.config)
		registry.Register(withFallback{l, old})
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

// withFallback hands the texts that a dialect does not know to the lexer that it has replaced.
// Chroma's lexers are lenient, and pages rely on that: its JSON has comments, for one.
type withFallback struct {
	*lexer
	old chroma.Lexer
}

func (w withFallback) Tokenise(options *chroma.TokeniseOptions, text string) (chroma.Iterator, error) {
	if !startsAtRoot(options) {
		return w.old.Tokenise(options, text)
	}
	tokens, err := w.tokens(options, text)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(tokens, func(t chroma.Token) bool { return t.Type == chroma.Error }) {
		return w.old.Tokenise(options, text)
	}
	return chroma.Literator(tokens...), nil
}

func (w withFallback) SetRegistry(*chroma.LexerRegistry) chroma.Lexer { return w }

func (w withFallback) SetAnalyser(analyser func(text string) float32) chroma.Lexer {
	w.analyser = analyser
	return w
}

// Package chromalexer makes a [chroma.Lexer] of a dialect, for chroma's formatters and styles.
//
// [Register] puts the built-in dialects in the place of chroma's own lexers, [Builtin] returns
// one of them, and [New] takes any other.
package chromalexer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/alecthomas/chroma/v2"

	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// Types says which of chroma's types a token has. Words decide first, then After, then Kinds.
type Types struct {
	// Kinds gives the type of each kind. A kind that it leaves out has its usual type if it is
	// named as in the built-in dialects ("keyword", "string", "comment"...), and else is plain text.
	Kinds map[string]chroma.TokenType
	// Words gives the types of single spellings, such as "true" or "(". It applies to the
	// tokens whose kinds have the type Keyword, Name, Operator or Text, but not to a Name after a dot.
	Words map[string]chroma.TokenType
	// After gives the type of a Name by the text of the token before it, such as "class".
	After map[string]chroma.TokenType
}

// New returns a lexer for a pack's dialect. It is safe for any number of goroutines, and the pack
// must stay open while it is in use. It is an error if types names a kind that the pack lacks.
func New(pack *loader.Pack, config chroma.Config, types Types) (chroma.Lexer, error) {
	d, err := newDialect(pack, types)
	if err != nil {
		return nil, err
	}
	return &lexer{config: config, dialect: func() (*dialect, error) { return d, nil }}, nil
}

type lexer struct {
	config   chroma.Config
	dialect  func() (*dialect, error)
	analyser func(text string) float32
	// refine, unless it is nil, has the last word on a text's tokens.
	refine func([]chroma.Token) ([]chroma.Token, error)
}

func (l *lexer) Config() *chroma.Config { return &l.config }

func (l *lexer) SetRegistry(*chroma.LexerRegistry) chroma.Lexer { return l }

func (l *lexer) SetAnalyser(analyser func(text string) float32) chroma.Lexer {
	l.analyser = analyser
	return l
}

func (l *lexer) AnalyseText(text string) float32 {
	if l.analyser == nil {
		return 0
	}
	return l.analyser(text)
}

var toLF = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Tokenise does all its work at once, so that the iterator does not need the pack.
func (l *lexer) Tokenise(options *chroma.TokeniseOptions, text string) (chroma.Iterator, error) {
	if !startsAtRoot(options) {
		return nil, fmt.Errorf("chromalexer: %s can't start in the state %q", l.config.Name, options.State)
	}
	tokens, err := l.tokens(options, text)
	if err != nil {
		return nil, err
	}
	return chroma.Literator(tokens...), nil
}

func startsAtRoot(options *chroma.TokeniseOptions) bool {
	return options == nil || options.State == "" || options.State == "root"
}

// tokens treats line ends as chroma's own lexers do.
func (l *lexer) tokens(options *chroma.TokeniseOptions, text string) ([]chroma.Token, error) {
	if options == nil {
		options = &chroma.TokeniseOptions{EnsureLF: true}
	}
	if options.EnsureLF && strings.Contains(text, "\r") {
		text = toLF.Replace(text)
	}
	if l.config.EnsureNL && !options.Nested && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	d, err := l.dialect()
	if err != nil {
		return nil, err
	}
	if l.refine != nil {
		return l.refine(d.tokens(text))
	}
	return d.tokens(text), nil
}

// dialect is a pack with the types of its tokens.
type dialect struct {
	pack         *loader.Pack
	kinds        []chroma.TokenType
	words, after map[string]chroma.TokenType
}

func newDialect(pack *loader.Pack, types Types) (*dialect, error) {
	d := &dialect{pack: pack, words: maps.Clone(types.Words), after: maps.Clone(types.After)}
	for kind := range scan.Kind(pack.Kinds()) {
		usual, ok := usualTypes[pack.KindName(kind)]
		if !ok {
			usual = chroma.Text
		}
		d.kinds = append(d.kinds, usual)
	}
	for _, name := range slices.Sorted(maps.Keys(types.Kinds)) {
		kind, ok := pack.KindByName(name)
		if !ok {
			return nil, fmt.Errorf("chromalexer: the dialect %q has no kind %q", pack.Name(), name)
		}
		d.kinds[kind] = types.Kinds[name]
	}
	return d, nil
}

const (
	byteOrderMark = "\uFEFF"
	// bytesPerToken is about the mean in source code, with white space as tokens.
	bytesPerToken = 4
)

// tokens returns tokens that tile the text. Those without width have nothing to show, and are left out.
func (d *dialect) tokens(text string) []chroma.Token {
	tokens := make([]chroma.Token, 0, len(text)/bytesPerToken+1)
	if strings.HasPrefix(text, byteOrderMark) { // which the lexer passes over
		tokens = append(tokens, chroma.Token{Type: chroma.Text, Value: byteOrderMark})
	}
	previous := ""
	for t := range d.pack.Tokens([]byte(text), scan.ShowSkipped) {
		if t.Start == t.End {
			continue
		}
		token := chroma.Token{Type: d.kinds[t.Kind], Value: text[t.Start:t.End]}
		if token.Type != chroma.TextWhitespace {
			token.Type, previous = d.typeOf(token, previous), token.Value
		}
		tokens = append(tokens, token)
	}
	return tokens
}

func (d *dialect) typeOf(token chroma.Token, previous string) chroma.TokenType {
	if token.Type != chroma.Name && token.Type != chroma.Keyword && token.Type != chroma.Operator && token.Type != chroma.Text {
		return token.Type
	}
	isMember := token.Type == chroma.Name && previous == "."
	if ofWord, ok := d.words[token.Value]; ok && !isMember {
		return ofWord
	}
	if token.Type == chroma.Name {
		if ofPlace, ok := d.after[previous]; ok {
			return ofPlace
		}
	}
	return token.Type
}

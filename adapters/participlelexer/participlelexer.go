// Package participlelexer makes a participle [lexer.Definition] of a dialect.
package participlelexer

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// Options are a definition's settings.
type Options struct {
	// Symbols gives the names that the grammar uses for kinds, as in {"identifier": "Ident"}.
	// Kinds may share a name. A kind that is left out goes by its own.
	Symbols map[string]string
	// ShowSkipped passes on the kinds that the dialect skips, for participle.Elide to drop.
	ShowSkipped bool
}

// New returns a definition for participle.Lexer. It is safe for any number of goroutines, and the
// pack must stay open while it is in use. A token of the kind "error" ends a parse with a [*lexer.Error].
func New(pack *loader.Pack, options Options) (lexer.Definition, error) {
	for _, kind := range slices.Sorted(maps.Keys(options.Symbols)) {
		if _, ok := pack.KindByName(kind); !ok {
			return nil, fmt.Errorf("participlelexer: the dialect %q has no kind %q", pack.Name(), kind)
		}
	}
	d := &definition{symbols: map[string]lexer.TokenType{"EOF": lexer.EOF}, types: make([]lexer.TokenType, pack.Kinds())}
	for kind := scan.ErrorKind + 1; int(kind) < pack.Kinds(); kind++ {
		symbol, renamed := options.Symbols[pack.KindName(kind)]
		if !renamed {
			symbol = pack.KindName(kind)
		}
		if symbol == "EOF" {
			return nil, fmt.Errorf("participlelexer: the symbol EOF is participle's own; give the kind %q another", pack.KindName(kind))
		}
		if _, ok := d.symbols[symbol]; !ok {
			d.symbols[symbol] = lexer.EOF - lexer.TokenType(len(d.symbols))
		}
		d.types[kind] = d.symbols[symbol]
	}
	var tokenOptions []scan.TokenOption
	if options.ShowSkipped {
		tokenOptions = append(tokenOptions, scan.ShowSkipped)
	}
	d.sources.New = func() any { return &source{tokenizer: pack.NewTokenizer(nil, tokenOptions...)} }
	return d, nil
}

type definition struct {
	symbols map[string]lexer.TokenType
	types   []lexer.TokenType // by kind
	sources sync.Pool         // of *source, whose buffers would cost a short text more than its lexing
}

type source struct {
	tokenizer *scan.Tokenizer
	batch     [256]scan.Token
}

func (d *definition) Symbols() map[string]lexer.TokenType { return d.symbols }

func (d *definition) Lex(filename string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	return d.start(filename, text, string(text)), nil
}

func (d *definition) LexString(filename, text string) (lexer.Lexer, error) {
	return d.start(filename, []byte(text), text), nil
}

func (d *definition) LexBytes(filename string, text []byte) (lexer.Lexer, error) {
	return d.start(filename, text, string(text)), nil
}

// start takes the text in both forms: the tokenizer reads bytes, and the tokens' values are parts of one string.
func (d *definition) start(filename string, bytes []byte, text string) *textLexer {
	s, _ := d.sources.Get().(*source)
	s.tokenizer.Reset(bytes)
	return &textLexer{definition: d, source: s, text: text, last: lexer.Position{Filename: filename, Line: 1, Column: 1}}
}

// textLexer gives the tokens of one text.
type textLexer struct {
	definition *definition
	source     *source // nil after the last token
	unread     []scan.Token
	text       string
	last       lexer.Position // where the latest token starts
}

func (l *textLexer) Next() (lexer.Token, error) {
	if len(l.unread) == 0 && !l.refill() {
		end := l.last
		end.Advance(l.text[end.Offset:])
		return lexer.EOFToken(end), nil
	}
	t := l.unread[0]
	l.unread = l.unread[1:]
	l.last.Offset, l.last.Line, l.last.Column = t.Start, int(t.Line), int(t.Column)
	value := l.text[t.Start:t.End]
	if t.Kind == scan.ErrorKind {
		return lexer.Token{}, &lexer.Error{Msg: l.complaint(t), Pos: l.last}
	}
	return lexer.Token{Type: l.definition.types[t.Kind], Value: value, Pos: l.last}, nil
}

func (l *textLexer) refill() bool {
	if l.source == nil {
		return false
	}
	if l.unread = l.source.batch[:l.source.tokenizer.Fill(l.source.batch[:])]; len(l.unread) > 0 {
		return true
	}
	l.source.tokenizer.Reset(nil) // so that the pool does not keep the text alive
	l.definition.sources.Put(l.source)
	l.source = nil
	return false
}

func (l *textLexer) complaint(t scan.Token) string {
	switch {
	case t.Start < t.End:
		return fmt.Sprintf("lexer: invalid input text %.16q", l.text[t.Start:t.End])
	case t.Start == len(l.text):
		return "lexer: the text ends inside a construct that is still open"
	default:
		return "lexer: the indentation matches no open level"
	}
}

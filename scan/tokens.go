package scan

import (
	"fmt"
	"iter"
	"slices"

	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan/internal/lexer"
)

// Kind is a token kind's number, which holds for one pack only. See
// [Pack.KindName] and [Pack.KindByName].
type Kind int32

// ErrorKind is the kind named "error", the only one with a fixed number. It
// covers a character that nothing matches, or a delimited token with no closer.
const ErrorKind Kind = lexer.ErrorKind

// Token is one token of a text. It has four fields and 32 bytes, the most that
// Go keeps in registers.
type Token struct {
	Kind Kind
	// Key is the id of a literal, or -1 for a rule's token.
	Key int32
	Span
	Position
}

// Span is where a token lies: text[Start:End].
type Span struct{ Start, End int }

// Position is where a token starts. In a text of over 2 GiB, a line or column
// past [math.MaxInt32] reads as that; [Pack.TokensReader] counts in 64 bits.
type Position struct{ Line, Column int32 }

func publicToken(t lexer.Token) Token {
	return Token{Kind(t.Kind), t.Key, Span(t.Span), Position(t.Position)}
}

// TokenOption changes what [Pack.Tokens] yields.
type TokenOption uint8

// ShowSkipped keeps the kinds that the dialect skips, so that the tokens tile
// the text after any byte order mark.
const ShowSkipped TokenOption = 1

func tokenOptions(options []TokenOption) (combined lexer.Options) {
	for _, option := range options {
		combined.ShowSkipped = combined.ShowSkipped || option&ShowSkipped != 0
	}
	return combined
}

// Tokens yields the tokens of text. At each position the longest match wins; on
// a tie a literal does, and then the earlier rule. Bad text gives tokens of
// [ErrorKind] and never stops the scan. A list's keys have the kind "key".
func (p *Pack) Tokens(text []byte, options ...TokenOption) iter.Seq[Token] {
	// The compiler inlines this and the caller's loop body into one loop, as
	// long as it is small and has no defer. It would not inline publicToken in a
	// program that imports only loader.
	return func(yield func(Token) bool) {
		t := p.startTokens(text, options)
	batches:
		for batch := t.Next(); len(batch) > 0; batch = t.Next() {
			for _, token := range batch {
				if !yield(Token{Kind(token.Kind), token.Key, Span(token.Span), Position(token.Position)}) {
					break batches
				}
			}
		}
		t.Release()
	}
}

func (p *Pack) startTokens(text []byte, options []TokenOption) *lexer.Tokenizer {
	t := lexer.Get()
	t.Reset(p.tables(), text, position.BOMLength(text), tokenOptions(options))
	return t
}

// Tokenizer gives the tokens of [Pack.Tokens] in batches. It is for one
// goroutine at a time.
type Tokenizer struct {
	engine  lexer.Tokenizer
	pack    *Pack
	options lexer.Options
	unread  []lexer.Token
}

// NewTokenizer returns a Tokenizer at the start of text. It holds some 175 KiB
// of buffers, so reuse it with Reset.
func (p *Pack) NewTokenizer(text []byte, options ...TokenOption) *Tokenizer {
	t := &Tokenizer{pack: p, options: tokenOptions(options)}
	t.Reset(text)
	return t
}

// Reset starts again on another text, with the same pack and options.
func (t *Tokenizer) Reset(text []byte) {
	t.engine.Reset(t.pack.tables(), text, position.BOMLength(text), t.options)
	t.unread = nil
}

// Fill puts the next tokens into buffer and returns how many. Fewer than
// len(buffer) means that the text has ended.
func (t *Tokenizer) Fill(buffer []Token) int {
	for i := range buffer {
		if len(t.unread) == 0 {
			if t.unread = t.engine.Next(); len(t.unread) == 0 {
				return i
			}
		}
		buffer[i], t.unread = publicToken(t.unread[0]), t.unread[1:]
	}
	return len(buffer)
}

// Kinds returns the number of token kinds, which run from 0 to Kinds()-1.
func (p *Pack) Kinds() int { return len(p.tables().Lexer.Derived.KindNames) }

// KindName returns a kind's name, without allocating. It panics if there is no
// such kind.
func (p *Pack) KindName(kind Kind) string {
	names := p.tables().Lexer.Derived.KindNames
	if kind < 0 || int(kind) >= len(names) {
		panic(fmt.Sprintf("triepack: kind %d out of range in a pack of %d kinds", kind, len(names)))
	}
	return names[kind]
}

// KindByName returns the number that a kind has in this pack.
func (p *Pack) KindByName(name string) (Kind, bool) {
	kind := slices.Index(p.tables().Lexer.Derived.KindNames, name)
	return Kind(kind), kind >= 0
}

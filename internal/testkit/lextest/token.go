package lextest

import (
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

const bom = "\uFEFF"

// Token is a token in terms that hold for any pack, and for other lexers.
type Token struct {
	Kind         string
	Literal      string // the key as the dialect spells it, or empty for a rule's token
	Start, End   int
	Line, Column int
}

// Locate sets the lines and columns of tokens, which are in order, by a plain count.
func Locate(text string, tokens []Token) []Token {
	pos, line, column := len(text)-len(strings.TrimPrefix(text, bom)), 1, 1
	for i := range tokens {
		for pos < tokens[i].Start {
			c, size := utf8.DecodeRuneInString(text[pos:])
			if pos, column = pos+size, column+1; c == '\n' {
				line, column = line+1, 1
			}
		}
		tokens[i].Line, tokens[i].Column = line, column
	}
	return tokens
}

// Tokens returns what a pack makes of text.
func Tokens(pack *loader.Pack, text string, options ...scan.TokenOption) []Token {
	var tokens []Token
	for t := range pack.Tokens([]byte(text), options...) {
		tokens = append(tokens, named(pack, t))
	}
	return tokens
}

// StreamTokens returns what a pack makes of a stream of text. It checks each token's Text.
func StreamTokens(pack *loader.Pack, stream io.Reader, text string, options ...scan.TokenOption) ([]Token, error) {
	var tokens []Token
	for t, err := range pack.TokensReader(stream, options...) {
		if err != nil {
			return nil, err
		}
		if want := text[t.Start:t.End]; string(t.Text) != want {
			return nil, fmt.Errorf("the token at %d has the text %q, want %q", t.Start, t.Text, want)
		}
		tokens = append(tokens, named(pack, scan.Token{
			Kind: t.Kind, Key: t.Key, Span: scan.Span{Start: int(t.Start), End: int(t.End)}, Position: scan.Position{Line: int32(t.Line), Column: int32(t.Column)},
		}))
	}
	return tokens, nil
}

func named(pack *loader.Pack, t scan.Token) Token {
	token := Token{Kind: pack.KindName(t.Kind), Start: t.Start, End: t.End, Line: int(t.Line), Column: int(t.Column)}
	if t.Key >= 0 {
		token.Literal = pack.Key(int(t.Key))
	}
	return token
}

// Diff describes the first place where two lexings of text part, or returns nil if they don't.
func Diff(text string, got, want []Token) error {
	describe := func(tokens []Token, i int) string {
		if i == len(tokens) {
			return "the end"
		}
		t := tokens[i]
		return fmt.Sprintf("%.80q %+v", text[t.Start:t.End], t)
	}
	for i := range max(len(got), len(want)) {
		if i == len(got) || i == len(want) || got[i] != want[i] {
			return fmt.Errorf("token %d: got %s, want %s", i, describe(got, i), describe(want, i))
		}
	}
	return nil
}

// Brief writes tokens as "kind:text", parted by spaces, for tables of cases.
func Brief(text string, tokens []Token) string {
	parts := make([]string, len(tokens))
	for i, t := range tokens {
		parts[i] = t.Kind + ":" + text[t.Start:t.End]
	}
	return strings.Join(parts, " ")
}

// AllTexts yields every text of 1 to longest characters from the alphabet.
func AllTexts(alphabet string, longest int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for queue := []string{""}; len(queue) > 0; queue = queue[1:] {
			for _, c := range alphabet {
				text := queue[0] + string(c)
				if !yield(text) {
					return
				}
				if utf8.RuneCountInString(text) < longest {
					queue = append(queue, text)
				}
			}
		}
	}
}

package lexer

import (
	"github.com/triepack/triepack/internal/lexer/exact"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/internal/section"
)

// cursor is a place between two tokens of a text, which the exact lexer can move on.
type cursor struct {
	pack    *section.Pack
	text    []byte
	options Options

	// pos is the start of the next token, and at its position.
	pos int
	at  position.Position

	exact exact.Lexer
}

// appendExact appends the next token, and the zero-width ones before it, as far as
// they are shown. It goes on while pos is below limit, up to about exactBatch tokens.
func (c *cursor) appendExact(tokens []Token, limit int) []Token {
	stateful, skipped := c.pack.Lexer.Stateful.Present(), c.pack.Lexer.Skipped
	for more := true; more; more = c.pos < limit && len(tokens) < exactBatch {
		token := c.exact.At(c.pos)
		if c.exact.Starved && c.options.Unfinished {
			c.text = c.text[:c.pos]
			break
		}
		if stateful {
			var inserted []uint16
			inserted, token = c.exact.Take(c.pos, token)
			tokens = c.appendInserted(tokens, inserted)
		}
		if skipped[token.Kind] == 0 || c.options.ShowSkipped {
			tokens = append(tokens, Token{int32(token.Kind), int32(token.Key), Span{c.pos, token.End}, saturated(c.at)})
		}
		if delta := c.exact.Delta; token.Key >= 0 && delta != 0 {
			c.at = c.at.Plus(position.Position{Line: 1 + int64(delta.Lines()), Column: 1 + int64(delta.Columns())})
		} else {
			c.at = c.at.After(c.text[c.pos:token.End])
		}
		c.pos = token.End
	}
	return tokens
}

// appendInserted appends zero-width tokens at pos.
func (c *cursor) appendInserted(tokens []Token, kinds []uint16) []Token {
	for _, kind := range kinds {
		if c.shows(int(kind)) {
			tokens = append(tokens, Token{int32(kind), -1, Span{c.pos, c.pos}, saturated(c.at)})
		}
	}
	return tokens
}

func (c *cursor) shows(kind int) bool {
	return c.pack.Lexer.Skipped[kind] == 0 || c.options.ShowSkipped
}

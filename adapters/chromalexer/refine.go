package chromalexer

import (
	"slices"
	"strings"

	"github.com/alecthomas/chroma/v2"
)

// The functions here type what depends on more than a token and the one before it.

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

// refineJSON marks the names of members.
func refineJSON(tokens []chroma.Token) ([]chroma.Token, error) {
	last := -1 // the latest token that is not white space
	for i, token := range tokens {
		if token.Value == ":" && last >= 0 && tokens[last].Type == chroma.String {
			tokens[last].Type = chroma.NameTag
		}
		if token.Type != chroma.TextWhitespace {
			last = i
		}
	}
	return tokens, nil
}

// refinePython marks decorators and soft keywords, which both start a line.
func refinePython(tokens []chroma.Token) ([]chroma.Token, error) {
	startsLine := true
	for i, token := range tokens {
		if token.Type == chroma.TextWhitespace {
			startsLine = startsLine || isLineBreak(token)
			continue
		}
		if startsLine && token.Type == chroma.Operator && token.Value == "@" {
			markDecorator(tokens[i:])
		}
		if startsLine && token.Type == chroma.Name && (token.Value == "match" || token.Value == "case") && opensClause(tokens[i+1:]) {
			tokens[i].Type = chroma.Keyword
		}
		startsLine = false
	}
	return tokens, nil
}

// isLineBreak is false for one that a backslash hides.
func isLineBreak(t chroma.Token) bool {
	return t.Type == chroma.TextWhitespace && (t.Value == "\n" || t.Value == "\r\n")
}

// markDecorator marks an @ and the dotted name that touches it.
func markDecorator(tokens []chroma.Token) {
	for i := 1; i < len(tokens) && (tokens[i].Type.InCategory(chroma.Name) || tokens[i].Value == "."); i++ {
		tokens[0].Type, tokens[i].Type = chroma.NameDecorator, chroma.NameDecorator
	}
}

// opensClause reports whether what follows a soft keyword is a space, an operand, and then a colon
// on the same line. So match = a[1:] and case: int are not clauses.
func opensClause(rest []chroma.Token) bool {
	if len(rest) < 2 || rest[0].Value != " " || rest[1].Value == ":" || rest[1].Type == chroma.Operator && strings.HasSuffix(rest[1].Value, "=") {
		return false
	}
	for _, token := range rest {
		if isLineBreak(token) {
			break
		}
		if token.Type == chroma.Punctuation && token.Value == ":" {
			return true
		}
	}
	return false
}

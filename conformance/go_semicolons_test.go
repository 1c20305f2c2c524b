package conformance

import (
	"go/scanner"
	"go/token"
	"slices"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestGoSemicolons(t *testing.T) {
	c := compare(t, "go-semicolons")
	paths, err := lextest.GoFiles(".go")
	c.must(err)
	for _, path := range paths {
		source := c.read(path)
		if tokens, ok := lextest.GoTokens(source); ok {
			c.check(path, source, c.withSemicolons(source, tokens))
		} else {
			c.refused++
		}
	}
}

// withSemicolons adds the semicolons that go/scanner inserts to its other tokens.
func (c *comparison) withSemicolons(source string, tokens []lextest.Token) (all []lextest.Token) {
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for {
		pos, kind, text := s.Scan()
		switch at, last := file.Offset(pos), len(all)-1; {
		case kind == token.EOF:
			return all
		case kind != token.SEMICOLON || text != "\n":
			all, tokens = append(all, tokens[0]), tokens[1:]
		case at < all[last].End:
			c.differences["a semicolon stands before the comment that ends its line, not inside it"]++
			all = slices.Insert(all, last, span("semicolon", all[last].Start, all[last].Start))
		default:
			all = append(all, span("semicolon", at, at))
		}
	}
}

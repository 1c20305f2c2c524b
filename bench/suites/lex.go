package suites

import (
	"errors"
	"go/scanner"
	"go/token"
	"testing"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/native"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/lextest"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

const (
	lexScanner   = "go/scanner"
	lexShortSize = 100
	lexSample    = 4 << 20 // the bytes of source.go that the smaller cases take
)

func init() {
	register("lex", func(s *harness.Suite) {
		s.Case("go-source", lexGoSource)
		s.Case("100-byte-texts", lexShortTexts)
		s.Case("first-pruning", lexPruning)
		for _, text := range lexHostileTexts {
			s.Case("hostile-"+text.name, text.setup)
		}
	})
}

func lexGoSource(c *harness.Case) {
	path := c.Path("source.go")
	source := c.Read(path)
	c.Bytes(len(source))
	for _, kernel := range cpu.Available() {
		lexEnter(c, kernel.String(), openPack(c, lexBuiltin(c, "go"), kernel), source)
	}
	re2c, tuning, err := native.Re2c(path)
	c.Check(err)
	c.Notef("re2c is fastest with the options %s", tuning)
	c.Native("re2c", re2c)
	c.Peer(lexScanner, func() int {
		return lexWithScanner(token.NewFileSet().AddFile("", -1, len(source)), source)
	}).Digest(func(d *harness.Digest) { lexDigestScanner(c, d, source) })

	c.Target("avx512", "re2c", 2)
	c.Target("avx512", lexScanner, 6)
	c.Target("avx2", "re2c", 1.4)
	c.Target("portable", lexScanner, 1.5)
}

func lexShortTexts(c *harness.Case) {
	data := lexBuiltin(c, "go")
	texts := lexCutBetweenTokens(openPack(c, data, cpu.Portable), c.Read(c.Path("source.go"))[:lexSample])
	c.Operations(len(texts), "text")
	for _, kernel := range cpu.Available() {
		pack := openPack(c, data, kernel)
		lexEnter(c, kernel.String(), pack, texts...)
		c.Target(kernel.String(), lexScanner, 1)
		c.Limit(kernel.String()+" allocations", testing.AllocsPerRun(100, func() { lexRead(pack, texts[0]) }), 0, "a text")
	}
	// One File serves all the texts, which spares go/scanner an allocation for each.
	file := token.NewFileSet().AddFile("", -1, lexShortSize)
	c.Peer(lexScanner, func() (tokens int) {
		for _, text := range texts {
			tokens += lexWithScanner(file, text)
		}
		return tokens
	}).Digest(func(d *harness.Digest) {
		for _, text := range texts {
			lexDigestScanner(c, d, text)
		}
	})
}

// lexCutBetweenTokens returns pieces of lexShortSize bytes that hold only whole tokens.
func lexCutBetweenTokens(pack *loader.Pack, source []byte) (texts [][]byte) {
	start, previousEnd := 0, 0
	for t := range pack.Tokens(source) {
		if end := start + lexShortSize; t.End > end {
			if previousEnd <= end && end <= t.Start {
				texts = append(texts, source[start:end])
			}
			start = t.Start
		}
		previousEnd = t.End
	}
	return texts
}

// lexPruning runs the dispatch-table lexer alone, with and without its FIRST sets.
func lexPruning(c *harness.Case) {
	source := c.Read(c.Path("source.go"))[:lexSample]
	c.Bytes(len(source))
	data := lexBuiltin(c, "go")
	pruned := packtest.DropLanes(openPack(c, data, bestKernel()))
	unpruned := packtest.Unprune(openPack(c, data, bestKernel()))
	lexEnter(c, "pruned", pruned, source)
	c.Peer("unpruned", func() int { return lexRead(unpruned, source) }).
		Digest(func(d *harness.Digest) { lexDigest(d, unpruned, source) })
	c.Notef("alternatives tried per token, skipped ones included: %.2f pruned, %.2f unpruned",
		lexAlternatives(pruned, source), lexAlternatives(unpruned, source))
}

func lexAlternatives(pack *loader.Pack, source []byte) float64 {
	tokens, tried := 0, 0
	for t := range pack.Tokens(source, scan.ShowSkipped) {
		tokens++
		tried += packtest.Alternatives(pack, source[t.Start])
	}
	return float64(tried) / float64(tokens)
}

func lexBuiltin(c *harness.Case, name string) []byte {
	data, err := dialects.Bytes(name)
	c.Check(err)
	return data
}

func lexEnter(c *harness.Case, name string, pack *loader.Pack, texts ...[]byte) {
	c.Ours(name, func() (tokens int) {
		for _, text := range texts {
			tokens += lexRead(pack, text)
		}
		return tokens
	}).Digest(func(d *harness.Digest) {
		for _, text := range texts {
			lexDigest(d, pack, text)
		}
	})
}

// lexSink keeps the compiler from dropping the reads of a token's fields.
var lexSink int //nolint:unused // Writing it is its use.

// lexRead is the loop that the targets are set for. It returns the number of tokens.
func lexRead(pack *loader.Pack, text []byte) int {
	tokens, sum := 0, 0
	for t := range pack.Tokens(text) {
		tokens++
		sum += int(t.Kind) + t.Start + t.End + int(t.Line) + int(t.Column)
	}
	lexSink = sum
	return tokens
}

// lexWithScanner counts the tokens that stand in the text. It never asks for a
// line or column, which go/scanner would have to search for.
func lexWithScanner(file *token.File, text []byte) (tokens int) {
	var s scanner.Scanner
	s.Init(file, text, nil, scanner.ScanComments)
	for {
		switch _, kind, literal := s.Scan(); {
		case kind == token.EOF:
			return tokens
		case kind != token.SEMICOLON || literal != "\n":
			tokens++
		}
	}
}

// lexDigest covers what native.Re2c's does. That has no columns, since re2c counts them in bytes.
func lexDigest(d *harness.Digest, pack *loader.Pack, text []byte) {
	for t := range pack.Tokens(text) {
		d.Add(t.Start, t.End)
		d.Add(int(t.Line), 0)
	}
}

func lexDigestScanner(c *harness.Case, d *harness.Digest, text []byte) {
	tokens, ok := lextest.GoTokens(string(text))
	if !ok {
		c.Check(errors.New("go/scanner refuses the text"))
	}
	for _, t := range tokens {
		d.Add(t.Start, t.End)
		d.Add(t.Line, 0)
	}
}

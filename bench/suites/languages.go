package suites

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/html"
	"github.com/tdewolff/parse/v2/js"
	nethtml "golang.org/x/net/html"
	"mvdan.cc/sh/v3/syntax"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func init() {
	register("languages", func(s *harness.Suite) {
		s.Case("typescript", languagesTypeScript)
		s.Case("rust", languagesRust)
		s.Case("shell", languagesShell)
		s.Case("html", languagesHTML)
	})
}

// languagesEnter enters a dialect on each kernel, and the go dialect as a yardstick.
// Each file is a text of its own, so that a mode that one leaves open does not spill into the next.
func languagesEnter(c *harness.Case, name string, files [][]byte) {
	size := len(bytes.Join(files, nil))
	c.Bytes(size)
	for _, kernel := range cpu.Available() {
		pack := dialectsOpen(c, name, kernel)
		c.Ours(kernel.String(), languagesEach(files, func(text []byte) int { return dialectsCount(pack, text) }))
	}
	source, pack := c.Read(c.Path("source.go"))[:size], dialectsOpen(c, "go", bestKernel())
	c.Peer("go dialect", func() int { return dialectsCount(pack, source) }).Differs("it reads as many bytes of Go, as one text")
}

func languagesEach(files [][]byte, count func(text []byte) int) func() int {
	return func() (sum int) {
		for _, text := range files {
			sum += count(text)
		}
		return sum
	}
}

// languagesFiles reads the regular files of a Debian package that match a pattern.
func languagesFiles(c *harness.Case, debianPackage, pattern string) (files [][]byte) {
	paths, err := filepath.Glob(pattern)
	c.Check(err)
	for _, path := range paths {
		if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() {
			files = append(files, dialectsRoomForNUL(c.Read(path)))
		}
	}
	if files == nil {
		c.Check(fmt.Errorf("nothing matches %s; install Debian's %s", pattern, debianPackage))
	}
	c.Notef("A pass counts the tokens of the %d files %s, one at a time.", len(files), pattern)
	return files
}

func languagesTypeScript(c *harness.Case) {
	files := languagesFiles(c, "node-typescript", "/usr/share/nodejs/typescript/lib/*.d.ts")
	c.Notef("They are declarations, with many comments.")
	languagesEnter(c, "typescript", files)
	c.Peer("tdewolff", languagesEach(files, func(text []byte) (count int) {
		lexer := js.NewLexer(parse.NewInputBytes(text))
		for kind, _ := lexer.Next(); kind != js.ErrorToken; kind, _ = lexer.Next() {
			count++
		}
		dialectsCheckEnd(c, lexer.Err())
		return count
	})).Differs("it is a JavaScript lexer, returns white space, and leaves regular expressions to its caller")
}

func languagesRust(c *harness.Case) {
	files := languagesFiles(c, "rust-src", "/usr/src/rustc-*/compiler/*/src/*.rs")
	languagesEnter(c, "rust", files)
	dialectsChroma(c, "rust", bytes.Join(files, nil)).Work(dialectsChromaBytes)
}

func languagesShell(c *harness.Case) {
	files := languagesFiles(c, "bash-completion", "/usr/share/bash-completion/completions/*")
	parser := syntax.NewParser(syntax.KeepComments(true))
	statements := func(text []byte) int {
		file, err := parser.Parse(bytes.NewReader(text), "")
		if err != nil {
			return -1
		}
		return len(file.Stmts)
	}
	files = slices.DeleteFunc(files, func(text []byte) bool { return statements(text) < 0 })
	c.Notef("Only the %d that the peer accepts are timed.", len(files))
	languagesEnter(c, "shell", files)
	c.Peer("mvdan/sh", languagesEach(files, statements)).Differs("it has no lexer apart from its parser, and builds a tree")
}

func languagesHTML(c *harness.Case) {
	files := languagesFiles(c, "apache2-doc", "/usr/share/doc/apache2-doc/manual/en/mod/*.html")
	languagesEnter(c, "html", files)
	c.Peer("tdewolff", languagesEach(files, func(text []byte) (count int) {
		lexer := html.NewLexer(parse.NewInputBytes(text))
		for kind, _ := lexer.Next(); kind != html.ErrorToken; kind, _ = lexer.Next() {
			count++
		}
		dialectsCheckEnd(c, lexer.Err())
		return count
	})).Differs("an attribute with its value is one token, as is an end tag")
	c.Peer("x/net/html", languagesEach(files, func(text []byte) (count int) {
		tokenizer := nethtml.NewTokenizer(bytes.NewReader(text))
		for tokenizer.Next() != nethtml.ErrorToken {
			count++
		}
		dialectsCheckEnd(c, tokenizer.Err())
		return count
	})).Differs("a whole tag is one token")
}

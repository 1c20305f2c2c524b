package lextest

import (
	"cmp"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var goKinds = map[token.Token]string{
	token.COMMENT: "comment", token.IDENT: "identifier", token.INT: "int", token.FLOAT: "float",
	token.IMAG: "imaginary", token.CHAR: "char", token.STRING: "string",
}

// GoTokens returns the tokens of go/scanner, without the semicolons that it inserts.
// It reports whether go/scanner accepts the source.
func GoTokens(source string) (tokens []Token, ok bool) {
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for {
		pos, tok, text := s.Scan()
		t := Token{Kind: goKinds[tok], Start: file.Offset(pos)}
		switch {
		case s.ErrorCount > 0 || tok == token.EOF:
			return Locate(source, tokens), s.ErrorCount == 0
		case tok == token.SEMICOLON && text == "\n":
			continue
		case tok.IsKeyword():
			t.Kind, t.Literal = "keyword", text
		case tok.IsOperator():
			text = tok.String()
			t.Kind, t.Literal = "operator", text
		}
		t.End = goTokenEnd(source, t.Start, text)
		tokens = append(tokens, t)
	}
}

// goTokenEnd allows for the CRs that go/scanner passes over but leaves out of a token's text.
func goTokenEnd(source string, pos int, text string) int {
	for i := 0; i < len(text); pos++ {
		if source[pos] == text[i] {
			i++
		}
	}
	if strings.HasPrefix(text, "//") {
		return len(source) - len(strings.TrimLeft(source[pos:], "\r"))
	}
	return pos
}

// GoFiles returns the path of each file in the Go distribution whose name ends with suffix.
func GoFiles(suffix string) (paths []string, err error) {
	// Unlike a test binary's idea of GOROOT, the go command's holds under -trimpath.
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("go env GOROOT: %w", err)
	}
	return Files(strings.TrimSpace(string(root)), suffix)
}

// Files returns the path of each file under root whose name ends with suffix. It is an error if there is none.
func Files(root, suffix string) (paths []string, err error) {
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.HasSuffix(path, suffix) {
			paths = append(paths, filepath.Join(root, path))
		}
		return err
	})
	if err != nil || paths == nil {
		return nil, fmt.Errorf("listing *%s under %s: %w", suffix, root, cmp.Or(err, fs.ErrNotExist))
	}
	return paths, nil
}

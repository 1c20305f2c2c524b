package conformance

import (
	"archive/zip"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestPythonLibraryAndTests(t *testing.T) {
	c := compare(t, "python")
	p := c.startNodePeer("python.mjs")
	library, err := zip.OpenReader(c.npm("pyodide/python_stdlib.zip"))
	c.must(err)
	defer library.Close()
	for _, file := range library.File {
		if strings.HasSuffix(file.Name, ".py") {
			text, err := fs.ReadFile(library, file.Name)
			c.must(err)
			p.checkPython(file.Name, string(text))
		}
	}
	c.checkFiles(p.checkPython, ".py", "/usr/lib/python3.11/test")
}

func TestPythonThatOldFilesLack(t *testing.T) {
	c := compare(t, "python")
	c.checkSamples(c.startNodePeer("python.mjs").checkPython,
		`f"{d["k"]}{f"{f'{x!r:>{w}.{p}}'}"}" f"{x:=5}{(y:=5)}{a[1:2]}{ {1:2}[1] }{x!=y}{x=}"`,
		"f'{\n  x # }'\n}' f'''a''{b}'{'''c'''}\n''' f\"{'\\n'.join(a)}\"\n",
		`f"\N{EM DASH}{x:\N{EM DASH}>3}\{y}\\{z}\"" rf"\N{x}\"" Fr'\{x}' f"" f""""""`,
		"if a:\r\n\tb = 'c\\\r\nd' \\\r\n + f'e\\\r\n'\r\n\r\n\t# f\r\n\x0cg",
		"type é[T] = 1if x else 0x_f if ... else 1_0.e-1J",
		"class A:\n  def f():\n    pass\n  # no line break follows",
	)
}

func (p *peer) checkPython(name, text string) {
	want, ok := p.tokens(text)
	if !ok {
		return
	}
	for i, t := range want {
		// Of a doubled brace, tokenize covers only the first.
		if t.Kind == "fstring_middle" {
			want[i].End = want[i+1].Start
		}
	}
	want = slices.DeleteFunc(want, func(t lextest.Token) bool { return t.Kind == "fstring_middle" && t.Start == t.End })
	got := p.lex(name, text)
	for _, t := range got {
		if t.Kind == "fstring_middle" && !slices.Contains(want, t) {
			p.differences["an f-string's text is cut elsewhere"]++
		}
	}
	p.same(name, text, p.joinRuns(got, "fstring_middle", ""), p.joinRuns(want, "fstring_middle", ""))
}

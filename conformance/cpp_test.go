package conformance

import (
	"maps"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestCPPHeaders(t *testing.T) {
	c := compare(t, "cpp")
	// Starting clang takes longer than lexing a header, so each run gets many.
	headers := c.files("/usr/include/c++", "")
	for i, paths := range slices.Collect(slices.Chunk(headers, 100)) {
		c.run(strconv.Itoa(i), func(c *comparison) {
			var text strings.Builder
			for _, path := range paths {
				text.WriteString(c.read(path) + "\n")
			}
			c.checkCPP(paths[0]+" and the headers after it", text.String())
		})
	}
	t.Logf("%d headers", len(headers))
}

func TestCPPPreprocessed(t *testing.T) {
	c := compare(t, "cpp")
	clang := exec.Command("clang", "-std=c++20", "-x", "c++", "-E", "-")
	clang.Stdin = strings.NewReader("#include <bits/stdc++.h>\n")
	text, err := clang.Output()
	c.must(err)
	c.checkCPP("bits/stdc++.h", string(text))
}

func TestCPPThatTheHeadersLack(t *testing.T) {
	c := compare(t, "cpp")
	var text strings.Builder
	pack := c.engines[0].Pack
	for id := range pack.Len() {
		text.WriteString(pack.Key(id) + "\n")
	}
	text.WriteString(`u8R"x(a)"b)x"_s LR"(
)" U'\''_c u8'a' u"a"sv 1'000'000ull 0x1'f.8p-3f 1e+5_km .5.e-1x 0b1 größe \u00e9a $x 1'a'
`)
	for _, alphabet := range []string{"<:>%=", ".*->1", "+-&|=!^#"} {
		for run := range lextest.AllTexts(alphabet, 4) {
			text.WriteString(run + "\n")
		}
	}
	c.checkCPP("sample", text.String())
}

func (c *comparison) checkCPP(name, text string) {
	var want []lextest.Token
	words := map[string]bool{}
	for _, token := range c.clangDump("-dump-raw-tokens", text) {
		spelling := text[token.start:token.end]
		unspliced := spelling
		for strings.HasPrefix(unspliced, "\\\n") {
			unspliced = unspliced[len("\\\n"):]
		}
		if strings.TrimSpace(unspliced) == "" {
			continue
		}
		if unspliced != spelling {
			c.differences["a line splice just before a token is space, where clang starts the token with it"]++
		}
		kind := cppKind(token.name)
		// Names that start with _ belong to the compiler, which has keywords and macros of its own there.
		if kind == "identifier" && unspliced[0] != '_' {
			words[unspliced] = true
		}
		want = append(want, span(kind, token.end-len(unspliced), token.end))
	}
	kinds := c.clangWordKinds(slices.Sorted(maps.Keys(words)))
	for i, token := range want {
		if kind, ok := kinds[text[token.Start:token.End]]; ok {
			want[i].Kind = kind
		}
	}
	c.check(name, text, want)
}

func cppKind(clangName string) string {
	for _, kind := range [][2]string{
		{"raw_identifier", "identifier"}, {"numeric_constant", "number"}, {"string_literal", "string"},
		{"char_constant", "char"}, {"comment", "comment"}, {"unknown", "error"},
	} {
		if strings.HasSuffix(clangName, kind[0]) {
			return kind[1]
		}
	}
	return "operator"
}

package dialects_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/lextest"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// inManual returns what the first group of a pattern matches in docs/dialects.md.
func inManual(t *testing.T, pattern string) string {
	t.Helper()
	manual, err := os.ReadFile("../docs/dialects.md")
	if err != nil {
		t.Fatal(err)
	}
	match := regexp.MustCompile(pattern).FindStringSubmatch(strings.ReplaceAll(string(manual), "\r\n", "\n"))
	if match == nil {
		t.Fatalf("the manual has no %#q", pattern)
	}
	return match[1]
}

func checkSource(t *testing.T, source, text, want string) {
	t.Helper()
	b := builder.New(builder.Options{})
	if err := b.AddDialectSource("dialects.md", []byte(source)); err != nil {
		t.Fatal(err)
	}
	pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
	if got := lextest.Brief(text, lextest.Tokens(pack, text)); got != want {
		t.Errorf("%q: got %q, want %q", text, got, want)
	}
}

func TestTheManualsFirstLexer(t *testing.T) {
	checkSource(t, inManual(t, "(?s)```toml\n(.*?)```"), inManual(t, "(?s)```calc\n(.*?)```"),
		`keyword:let name:r operator:= number:2.5 keyword:if name:r operator:>= number:1 operator:{ keyword:print string:"big" operator:}`)
}

func TestTheManualsModes(t *testing.T) {
	checkSource(t, inManual(t, "(?s)```toml\n(name = \"greeting\".*?)```"), inManual(t, `echo '(.*)' \| trie-inspect lex greeting`),
		`name:say quote:" text:Hi  open:{ name:upper quote:" text:you quote:" close:} text:! quote:"`)
}

func TestTheManualsRecipes(t *testing.T) {
	for _, c := range []struct{ row, text, want string }{
		{"`1.` as a number", "1.1..", "r:1. error:1 error:. error:."},
		{"A name that is a call", "f(g", "r:f error:( error:g"},
		{"Rust's", "r#\"a\"\n\"#", "r:r#\"a\"\n\"#"},
		{"Lua's", "[=[]]\n]=][[]]", "r:[=[]]\n]=] r:[[]]"},
		{"Python's", `"""a"\""""`, `r:"""a"\""""`},
		{"Haskell's", "{-{-\n-}-}", "r:{-{-\n-}-}"},
	} {
		fields := inManual(t, `\| `+regexp.QuoteMeta(c.row)+`.*? \| (.*) \|`)
		checkSource(t, "rules = [{kind = 'r', "+strings.ReplaceAll(fields, "`", "")+"}]", c.text, c.want)
	}
}

package conformance

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestRustLibraryAndCompiler(t *testing.T) {
	c := compare(t, "rust")
	root := c.only("/usr/src/rustc-*")
	c.checkFiles(c.startProcMacro2().checkRust, ".rs", filepath.Join(root, "library"), filepath.Join(root, "compiler"))
}

func TestRustThatTheCompilerLacks(t *testing.T) {
	c := compare(t, "rust")
	c.checkSamples(c.startProcMacro2().checkRust,
		`'a'b 'é 'é' '\u{1_F}' b'\x7F' '\'' r#fn br##"a"#"##x /* /* */ " */ 1.e3 1._a 1..=2 1. 1e_3f32 0x1e+3 a.0.1`)
}

// only returns the one path that matches a pattern.
func (c *comparison) only(pattern string) string {
	paths, err := filepath.Glob(pattern)
	c.must(err)
	if len(paths) != 1 {
		c.Fatalf("%s matches %q, want one path", pattern, paths)
	}
	return paths[0]
}

// startProcMacro2 builds the peer from Debian's crates. Without cargo, nothing is fetched.
func (c *comparison) startProcMacro2() *peer {
	dir := c.TempDir()
	for _, args := range [][]string{
		{"--crate-type=lib", "--crate-name=unicode_ident", c.only("/usr/share/cargo/registry/unicode-ident-1*/src/lib.rs")},
		{"--crate-type=lib", "--crate-name=proc_macro2", "--extern=unicode_ident", "--cfg=span_locations", c.only("/usr/share/cargo/registry/proc-macro2-1*/src/lib.rs")},
		{"--extern=proc_macro2", "peers/rust.rs"},
	} {
		args = append(args, "--edition=2018", "--cap-lints=allow", "-O", "-L", dir, "--out-dir", dir)
		if out, err := exec.Command("rustc", args...).CombinedOutput(); err != nil {
			c.Fatalf("rustc: %v\n%s", err, out)
		}
	}
	return c.startPeer(filepath.Join(dir, "rust"))
}

// rustOperators are the reference's marks of more than one character.
var rustOperators = strings.Fields(`&& || << >> += -= *= /= %= ^= &= |= <<= >>= == != >= <= .. ... ..= :: -> => <-`)

// checkRust compares what a macro would see. proc-macro2 knows no keywords and gives no comments,
// and its marks are single characters, which are joined here as the reference joins them.
func (p *peer) checkRust(name, text string) {
	tokens, ok := p.tokens(text)
	if !ok {
		return
	}
	if strings.HasPrefix(text, "#!/") {
		p.differences["a script's first line is a comment, which rustc removes before a macro could see it"]++
		tokens = slices.DeleteFunc(tokens, func(t lextest.Token) bool { return t.Start < strings.IndexByte(text, '\n') })
	}
	var want []lextest.Token
	for _, t := range tokens {
		switch last := len(want) - 1; {
		case last >= 0 && text[want[last].Start:want[last].End] == "'":
			want[last] = span("lifetime", want[last].Start, t.End)
		case last >= 0 && slices.Contains(rustOperators, text[want[last].Start:t.End]):
			want[last].End = t.End
		default:
			want = append(want, t)
		}
	}
	got := slices.DeleteFunc(p.lex(name, text), func(t lextest.Token) bool { return t.Kind == "comment" })
	for i := range got {
		if got[i].Kind == "keyword" {
			got[i].Kind = "identifier"
		}
	}
	p.same(name, text, got, want)
}

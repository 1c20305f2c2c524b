package builder_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/lextest"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func dialectBuilder(t *testing.T, source string) *builder.Builder {
	t.Helper()
	b := builder.New(builder.Options{})
	if err := b.AddDialectSource("d.toml", []byte(source)); err != nil {
		t.Fatal(err)
	}
	return b
}

func openDialect(t *testing.T, source string) *loader.Pack {
	t.Helper()
	return packtest.Open(t, packtest.Build(t, dialectBuilder(t, source)), cpu.Portable)
}

func dialectTestdata(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// rulesOf writes each argument as one inline rule, the first on line 2.
func rulesOf(rules ...string) string {
	return "rules = [\n{" + strings.Join(rules, "},\n{") + "},\n]\n"
}

func TestLexCases(t *testing.T) {
	for line := range strings.Lines(dialectTestdata(t, "lex.jsonl")) {
		var c struct {
			Why, Dialect, Text string
			Want               [][]any
		}
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		for _, engine := range lextest.OpenAll(t, packtest.Build(t, dialectBuilder(t, dialectTestdata(t, c.Dialect)))) {
			var got [][]any
			for _, token := range lextest.Tokens(engine.Pack, c.Text) {
				fields := []any{token.Kind, c.Text[token.Start:token.End], float64(token.Line), float64(token.Column)}
				got = append(got, fields[:len(c.Want[0])])
			}
			if !slices.EqualFunc(got, c.Want, slices.Equal) {
				t.Errorf("%s, on %s: got %#v, want %#v", c.Why, engine.Name, got, c.Want)
			}
		}
	}
}

func TestDialectLanguage(t *testing.T) {
	const ab = "[fragments]\nab = 'a|b'\nL = 'x'\nb = 'x'\n"
	for _, c := range []struct{ why, source, text, want string }{
		{"a fragment is a group", rulesOf(`kind='r', pattern='{ab}+c'`) + ab, "abac", "r:abac"},
		{"a fragment takes no flags", rulesOf(`kind='r', pattern='(?i)c{ab}'`) + ab, "CaCA", "r:Ca error:C error:A"},
		{"a fragment gives no flags", rulesOf(`kind='r', pattern='{f}b'`) + "fragments.f = '(?i)a'", "AbAB", "r:Ab error:A error:B"},
		{"a fragment may come before one that it uses", rulesOf(`kind='r', pattern='{f}'`) + "fragments = {f='{g-1}{g-1}', g-1='a'}", "aa", "r:aa"},
		{"no fragment in a class", rulesOf(`kind='r', pattern='[]{ab}[:digit:]{no}]+'`) + ab, "{]1}", "r:{]1}"},
		{"no fragment after a backslash", rulesOf(`kind='r', pattern='\{ab}\\{ab}'`) + ab, `{ab}\b`, `r:{ab}\b`},
		{"no fragment in a quotation", rulesOf(`kind='r', pattern='\Q{ab}\E{ab}'`) + ab, "{ab}a", "r:{ab}a"},
		{`no fragment in \p or \x`, rulesOf(`kind='r', pattern='\p{L}\P{L}\x{b}'`) + ab, "é1\v", "r:é1\v"},
		{"a count is no fragment", rulesOf(`kind='r', pattern='{ab}{2}{_}'`) + ab, "ab{_}", "r:ab{_}"},
		{"a named group is no fragment", rulesOf(`kind='r', pattern='(?P<0_0>c){ab}'`) + ab, "ca", "r:ca"},
		{"an empty match never wins", rulesOf(`kind='r', pattern='a*'`), "ba", "error:b r:a"},
		{"an invalid byte is U+FFFD to a pattern", rulesOf(`kind='r', pattern='\x{FFFD}{2}'`), "\xFF\uFFFD", "r:\xFF\uFFFD"},
		{"case is for literals alone", "case='ascii'\nliterals.k=['if']\n" + rulesOf(`kind='r', pattern='x'`), "IFX", "k:IF error:X"},
		{"not_before tries no shorter match", rulesOf(`kind='r', pattern='a+', not_before='b'`), "aab", "error:a error:a error:b"},
		{"followed_by counts and is given back", "literals.k=['ab', 'c']\n" + rulesOf(`kind='r', pattern='a', followed_by='.é'`), "abé", "r:a error:b error:é"},
		{"a suffix joins a closed token", rulesOf(`kind='r', open='<', close='>', suffix='s+'`), "<>ss<>", "r:<>ss r:<>"},
		{`a fragment's group is not \1`, rulesOf(`kind='r', open='{f}(#*)"', close='"\1'`) + "fragments.f = '(r|b)'", `r#"a"b"#`, `r:r#"a"b"#`},
		{`\1 between parts that vary`, rulesOf(`kind='r', open='a*(b+)c*', close='.\1'`), "aabbc.b.bb", "r:aabbc.b.bb"},
		{"CRLF and a BOM in the source", "\uFEFF[literals]\r\nk = ['''a\r\nb''']\r\n", "a\nb", "k:a\nb"},
	} {
		t.Run(c.why, func(t *testing.T) {
			if got := lextest.Brief(c.text, lextest.Tokens(openDialect(t, c.source), c.text)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestLiteralsAreKeysInDocumentOrder(t *testing.T) {
	pack := openDialect(t, "name = 'n'\n[literals]\nz = ['y', 'b', 'y']\na = ['x']\nm = ['a']")
	var got []string
	for id := range pack.Len() {
		value, _ := pack.Value(id)
		got = append(got, pack.Key(id)+"="+value)
	}
	if want := "n [y=z b=z x=a a=m]"; fmt.Sprint(pack.Name(), " ", got) != want {
		t.Errorf("got %s %v, want %s", pack.Name(), got, want)
	}
}

func TestListKeysJoinADialect(t *testing.T) {
	b := dialectBuilder(t, "skip = ['noise']\n"+rulesOf(`kind='word', pattern='[a-z]+'`))
	if err := errors.Join(b.Add("bare"), b.AddValue("new york", "city"), b.AddValue(" ", "noise")); err != nil {
		t.Fatal(err)
	}
	packtest.EachKernel(t, packtest.Build(t, b), func(t *testing.T, pack *loader.Pack) {
		const text, want = "new new york bare", "word:new city:new york key:bare"
		if got := lextest.Brief(text, lextest.Tokens(pack, text)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestDialectValueBuildsTheSameBytesAsItsSource(t *testing.T) {
	want := packtest.Build(t, dialectBuilder(t, "name='n'\ncase='unicode'\nword='\\w'\nskip=['p']\nliterals.k=['É']\nfragments={f='a', g='{f}b'}\n"+rulesOf(
		`kind='p', pattern='{g}', followed_by='c', not_before='d'`,
		`kind='d', open='<', close='>', escape='^', suffix='s', doubled=true, nested=true, multiline=true`,
	)))
	b := builder.New(builder.Options{})
	err := b.AddDialect(builder.Dialect{
		Name: "n", Case: format.Unicode, Word: `\w`, Skip: []string{"p"},
		Literals:  []builder.Literals{{Kind: "k", Spellings: []string{"É"}}},
		Fragments: map[string]string{"f": "a", "g": "{f}b"},
		Rules: []builder.Rule{
			{Kind: "p", Pattern: "{g}", FollowedBy: "c", NotBefore: "d"},
			{Kind: "d", Open: "<", Close: ">", Escape: "^", Suffix: "s", Doubled: true, Nested: true, Multiline: true},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(packtest.Build(t, b), want) {
		t.Error("the packs differ")
	}
}

func TestFirstSetsAreDeepAndTight(t *testing.T) {
	pack := openDialect(t, rulesOf(`kind='r', pattern='{head}{digit}'`)+"fragments = {head='{sign}?x*', sign='[+é]', digit='[01]'}")
	var got []byte
	for b := range 256 {
		if packtest.Alternatives(pack, byte(b)) > 0 {
			got = append(got, byte(b))
		}
	}
	if want := "+01x\xC3"; string(got) != want {
		t.Errorf("the rule is tried at %q, want %q", got, want)
	}
}

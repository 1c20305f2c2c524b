package builder_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

func buildDialect(source string) error {
	b := builder.New(builder.Options{})
	if err := b.AddDialectSource("d.toml", []byte(source)); err != nil {
		return err
	}
	_, err := b.Build()
	return err
}

// mistakeCase is a source with one mistake. Line 0 means that it has no single place.
type mistakeCase struct {
	source string
	line   int
	cause  string
}

func checkMistakes(t *testing.T, cases []mistakeCase) {
	t.Helper()
	for _, c := range cases {
		place := strings.Replace(fmt.Sprintf("d.toml:%d: ", c.line), ":0", "", 1)
		got := fmt.Sprint(buildDialect(c.source))
		if !strings.HasPrefix(got, place) || !strings.Contains(got, c.cause) || strings.Contains(got, "\n") {
			t.Errorf("%.200s\ngot  %.400s\nwant %s...%s", c.source, got, place, c.cause)
		}
	}
}

func TestMistakesInTheDocument(t *testing.T) {
	checkMistakes(t, []mistakeCase{
		{"name = 'a'\nname = 'b'", 2, "bad TOML"},
		{"name = “a”", 1, "U+201C '“'"},
		{"name =\u00a0'a'", 1, "U+00A0"},
		{"é = 'a'", 1, "U+00E9 'é'"},
		{"name = 'a' …", 1, "U+2026 '…'"},
		{"[literals]\nk = ['a']\nk = ['b']", 3, "bad TOML"},
		{"[[rules]]\nkind = 'a'\nkind = 'b'", 3, "bad TOML"},
		{"\n\nword = \"\\d\"", 3, "bad TOML"},
		{"name = 'a'\n\ntitle = 'b'", 3, `unknown field "title"; the fields here are case, fragments,`},
		{"\n[literal]\nk = ['a']", 2, `unknown field "literal"`},
		{"[[rules]]\nkind = 'a'\n[[rules]]\nkind = 'b'\nPattern = 'b'", 5, `unknown field "Pattern"`},
		{"[[rules]]\nkind = 'a'\n[rules.more]", 3, `unknown field "more"`},
		{"[[rules]]\nkind = 'a'\nskip = ['a']", 3, "must stand before the first [table]"},
		{"\nname = 1", 2, "name: expected a string, found integer"},
		{"[literals]\nk = 'a'", 2, "k: expected an array of strings, found string"},
		{"[literals]\nk = [\n'a',\n2]", 4, "expected a string"},
		{"\n[rules]\nkind = 'a'", 2, "[[rules]]"},
		{"rules = ['a']", 1, "expected a table"},
		{"[[rules]]\nnested = 'yes'", 2, "expected true or false"},
		{"\nskip = " + strings.Repeat("[", 500_000), 2, "limit of 100 nested"},
		{"skip = [\n'a',\n'b' 'c']", 3, "bad TOML"},
		{"[modes]\nm = 'main'", 2, `such as {} or { like = "main" }`},
		{"[modes]\nm = { likes = 'main' }", 2, "the fields here are like, rest"},
		{"[[lines]]", 1, "written [lines]"},
		{"[[rules]]\nin = 'm'", 2, "in: expected an array of strings"},
		{"[[rules]]\nafter = []", 2, "after: the list is empty"},
		{"[[rules]]\nheredoc = true", 2, "heredoc: expected a table"},
		{"# nothing", 0, "no literals and no rules"},
		{"literals.k = ['a']\ncase = 'upper'", 2, `unknown case "upper"`},
		{"literals.k = ['a']\nskip = ['k',\n'space']", 3, `no literal or rule has the kind "space"`},
		{"literals.k = ['a']\nskip = ['error']", 2, "can't be skipped"},
		{"literals.k = ['a']\nword = '[a-z]+'", 2, "one class of characters"},
		{"[literals]\nerror = ['a']", 2, "reserved"},
		{"[literals]\nk = ['a',\n'']", 3, "is empty"},
		{"[literals]\nk = ['a']\nj = ['b',\n'a']", 4, `one spelling under two kinds: "a" is "j" here, but "a" is "k" on line 2`},
		{"case = 'unicode'\n[literals]\nk = ['é']\nj = ['É']", 4, "one spelling under two kinds"},
	})
}

func TestMistakesInPatterns(t *testing.T) {
	rule := func(pattern string) string {
		return "[[rules]]\nkind = 'r'\npattern = '" + pattern + "'\n[fragments]\n"
	}
	checkMistakes(t, []mistakeCase{
		{rule(`({f}`) + "f = 'a'", 3, "rule 1 (r): pattern: missing closing ): `({f}`"},
		{rule(`[a`), 3, "missing closing ]"},
		{rule(`a\`), 3, "trailing backslash"},
		{rule(`\p{Nope}`), 3, "invalid character class range"},
		{rule(`a(?=b)`), 3, "followed_by = "},
		{rule(`a(?!b)`), 3, "not_before = "},
		{rule(`(?<=a)b`), 3, " after = "},
		{rule(`(?<!{f})b>`) + "f = 'a'", 3, "not_after = "},
		{rule(`\\u0041[\u00e9]`), 3, `\u00e9 is unsupported; write \x{00E9}`},
		{rule(`\uD83D\ude00`), 3, `\uD83D\ude00 is unsupported; write \x{1F600}`},
		{rule(`[\uD800-\uDBFF]`), 3, `\uD800 is half of a UTF-16 pair`},
		{rule(`\U00000000`), 3, `write \x{0000}`},
		{rule(`a*+`), 3, "repeat *+ is unsupported; write *,"},
		{rule(`a**`), 3, "invalid nested repetition"},
		{rule(`(?>a)`), 3, "write (?:...)"},
		{rule(`(?x) a`), 3, "[fragments]"},
		{rule(`\h`), 3, `write [ \t]`},
		{rule(`\u{1F600}`), 3, `write \x{1F600}`},
		{rule(`\U0001F600`), 3, `write \x{1F600}`},
		{rule(`(a)b\1`), 3, `close = '\1'`},
		{rule(`\y`), 3, "invalid escape sequence"},
		{rule(`(\p{XID_Start}[\p{ID_Continue}]`), 3, "missing closing ): `(\\p{XID_Start}[\\p{ID_Continue}]`"},
		{rule(`^a`), 3, "anchors"},
		{rule(`a$`), 3, "anchors"},
		{rule(`a\b`), 3, "anchors"},
		{rule(`a.*?b`), 3, "lazy"},
		{rule(`(?U)a+`), 3, "lazy"},
		{rule(`a{nope}`), 3, "unknown fragment {nope}"},
		{rule(`{f}`) + "f = '{g}'\ng = 'a)(b'", 6, `fragment "g": unexpected )`},
		{rule(`a`) + "unused = '{nope}'", 5, "unknown fragment {nope}"},
		{rule(`{f}`) + "f = 'a{f}'", 5, "cycle of fragments: f -> f"},
		{rule(`{e}`) + "e = '{f}'\nf = '{g}'\ng = 'a|{f}'", 7, "cycle of fragments: f -> g -> f"},
		{rule(`a`) + "1st = 'a'", 5, "a name is a letter"},
	})
}

func TestMistakesInRules(t *testing.T) {
	var cases []mistakeCase
	for fields, cause := range map[string]string{
		`pattern='a'`:               "the kind is missing",
		`kind='error', pattern='a'`: "reserved",
		`kind='r'`:                  "needs pattern, or open and close",
		`kind='r', pattern='a', open='a', close='a'`:                 "not both",
		`kind='r', pattern='a', multiline=true`:                      "go with open",
		`kind='r', open='a*', close='b'`:                             "must not match the empty text",
		`kind='r', open='a'`:                                         "open needs close",
		`kind='r', open='a', close='a', followed_by='a'`:             "followed_by goes with pattern",
		`kind='r', pattern='a', followed_by='b+'`:                    "fixed number",
		`kind='r', pattern='a', followed_by='b|cd'`:                  "fixed number",
		`kind='r', pattern='a?', followed_by='b'`:                    "must not match the empty text",
		`kind='r', pattern='a', not_before='bc'`:                     "one class",
		`kind='r', open='a', close='b', escape='b'`:                  "use doubled",
		`kind='r', open='a', close='b', nested=true, not_before='c'`: "linear time",
		`kind='r', open='a', close='\1'`:                             "has no group",
		`kind='r', open='(a)', close='\1\1'`:                         "only once",
		`kind='r', open='(u)?<(a+)', close='\1'`:                     "(?:...)",
		`kind='r', open='<(a*)', close='\1'`:                         "leave close empty",
		`kind='r', open='<a*(a+)>', close='\1'`:                      `"<aa>" splits in two`,
		`kind='r', open='<([a-z]+)x?', close='\1'`:                   `"<ax" splits in two`,
		`kind='r', open='<a?(b?)a?', close='>\1'`:                    `"<a" splits in two`,
		`kind='r', pattern='a{0}'`:                                   "can never win",
		`kind='r', pattern='a[^\x00-\x{D7FF}\x{E000}-\x{10FFFF}]'`:   "can never win",
	} {
		cases = append(cases, mistakeCase{rulesOf(fields), 2, cause})
	}
	checkMistakes(t, cases)
}

func TestACloserThatLooksLikeAPatternGetsAWarning(t *testing.T) {
	for closer, advice := range map[string]string{
		`\*/`: "write close = '*/'", `\]\]`: "write close = ']]'", `\?>`: "write close = '?>'", `\n`: `[^\n]*`,
		`["']`: "a rule for each", `end|fi`: "a rule for each", `</[a-z]+>`: "a rule for each", `\s*;`: "a rule for each",
		`$1>`: `only \1`, `\2`: `only \1`, `\k<a>`: `only \1`,
		`*/`: "", `]]>`: "", `|#`: "", `\]`: "", `\end{verbatim}`: "", `]\1]`: "", `?>`: "", `$$`: "", `[/code]`: "", `||`: "",
	} {
		b := builder.New(builder.Options{})
		if err := b.AddDialect(builder.Dialect{Rules: []builder.Rule{{Kind: "r", Open: "<(=*)", Close: closer}}}); err != nil {
			t.Fatal(err)
		}
		got := strings.Join(b.Warnings(), "\n")
		if strings.HasPrefix(got, "dialect: rule 1 (r): close is plain text") != (advice != "") || !strings.Contains(got, advice) {
			t.Errorf("%s: got the warning %q, want %q", closer, got, advice)
		}
	}
}

func TestLikelySlipsGetAWarning(t *testing.T) {
	const rules = "rules = [{kind='a', pattern='x', push='m'}]\n"
	for source, want := range map[string]string{
		rules + "modes.m = {}\nmodes.n = {}":             `d.toml:3: the mode "n" is never entered; give a rule push = "n"`,
		rules + "modes.m = {like='n'}\nmodes.n = {}":     "",
		rules + "modes.m = {}\n[literals]\nskip = ['a']": "d.toml:4: skip stands under [literals]",
		rules + "modes.m = {}\n[literals]\nskip = ['b']": "",
	} {
		got := strings.Join(dialectBuilder(t, source).Warnings(), "\n")
		if !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got the warning %q, want %q", source, got, want)
		}
	}
}

func TestRulesThatCanNeverWin(t *testing.T) {
	const quotes = `kind='a', open='["<]', close='"', escape='\'`
	checkMistakes(t, []mistakeCase{
		{rulesOf(`kind='a', pattern='[a-z]+'`, `kind='b', pattern='if'`), 3, "rule 2 (b): it can never win: all that it matches goes to rule 1 (a) on line 2"},
		{rulesOf(`kind='a', pattern='(xx)+'`, `kind='b', pattern='x(xx)*'`, `kind='c', pattern='x+'`), 4, "rule 1 (a) on line 2 or rule 2 (b) on line 3"},
		{rulesOf(`kind='a', pattern='[<>]=?'`) + "literals.k = ['<', '>', '<=', '>=']", 2, "goes to a literal"},
		{rulesOf(`kind='a', pattern='[iI][fF]'`) + "literals.k = ['if']\ncase = 'ascii'", 2, "goes to a literal"},
		{rulesOf(`kind='a', pattern='\+'`) + "literals.k = ['+']\nword = '\\w'", 2, "goes to a literal"},
		{rulesOf(`kind='a', pattern='x'`, `kind='b', pattern='x', not_before='y'`), 3, "never win"},
		{rulesOf(`kind='a', pattern='x', not_before='y'`, `kind='b', pattern='x', not_before='[yz]'`), 3, "never win"},
		{rulesOf(`kind='a', pattern='x(yz)?', not_before='w'`, `kind='b', pattern='x|xyz', not_before='w'`), 3, "never win"},
		{rulesOf(`kind='a', pattern='x', not_before='y'`, `kind='b', pattern='x', not_before='z'`, `kind='c', pattern='x'`), 4, "never win"},
		{rulesOf(quotes, `kind='b', open='"', close='"', escape='\'`), 3, "never win"},
		{rulesOf(quotes, `kind='b', pattern='"([a-z]|\\")*"'`), 3, "never win"},
		{rulesOf(`kind='a', pattern='#.*'`, `kind='b', open='#\[', close=']'`), 3, "never win"},
	})
}

func TestRulesThatWinRarelyAreAccepted(t *testing.T) {
	for _, source := range []string{
		rulesOf(`kind='a', pattern='if'`, `kind='b', pattern='[a-z]+'`),
		rulesOf(`kind='a', pattern='x', not_before='y'`, `kind='b', pattern='x'`),
		rulesOf(`kind='a', pattern='x(yz)?', not_before='w'`, `kind='b', pattern='x', not_before='w'`), // on xyzw
		rulesOf(`kind='a', pattern='if'`) + "literals.k = ['if']\nword = '\\w'",                        // on ifx
		rulesOf(`kind='a', pattern='[<>]'`) + "literals.k = ['<']",
		rulesOf(`kind='a', pattern='\x{FFFD}'`) + "literals.k = ['\uFFFD']", // on an invalid byte
		rulesOf(`kind='a', open='"', close='"'`, `kind='b', open='"', close='"', multiline=true`),
		rulesOf(`kind='a', open='"', close='"'`, `kind='b', pattern='"[^"]*"'`),
		rulesOf(`kind='a', pattern='#.*'`, `kind='b', open='#\[', close=']', multiline=true`),
	} {
		if err := buildDialect(source); err != nil {
			t.Errorf("%s: %v", source, err)
		}
	}
}

func numbered(count int, line func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(line(i))
	}
	return text.String()
}

func TestDialectLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("reaching a limit takes long under emulation")
	}
	rule := func(pattern string) string { return "[[rules]]\nkind='r'\npattern='" + pattern + "'\n" }
	chain := func(length int, uses string) string {
		return "[fragments]\n" + numbered(length, func(i int) string {
			return fmt.Sprintf("f%d = '%s'\n", length-i, strings.ReplaceAll(uses, "_", fmt.Sprint(length-i-1)))
		}) + "f0 = 'a'\n" + rule("a")
	}
	checkMistakes(t, []mistakeCase{
		{strings.Repeat("#", 1<<20+1), 0, "limit of 1048576 bytes"},
		{"literals.k = ['" + strings.Repeat("a", format.MaxKeyBytes+1) + "']", 1, "limit of 65535 bytes"},
		{strings.Repeat(rule("a"), format.MaxRules+1), 3*format.MaxRules + 1, "limit of 1024 rules"},
		{chain(80, "{f_}{f_}"), 66, "limit of 100000 nodes"},
		{chain(150, "{f_}"), 101, "limit of 100 levels"},
		{rule(`[ab]*a[ab]{20}`), 3, "limit of 16384 DFA states"},
		{rule(`[ab]*a[ab]{12}`) + rule(`[cd]*c[cd]{12}`), 6, "limit of 16384 DFA states"},
		{rule(strings.Repeat(`(a?b?){1000}`, 8)), 3, "steps"},
		{rule(strings.Repeat(`\pL`, 4000)), 3, "character ranges"},
		{rule("[" + strings.Repeat(`\pL`, 300_000) + "]"), 3, "steps to read"},
		{rule(strings.Repeat(`\p{XID_Start}`, 50_000)), 3, "steps to read"},
		{rule("(?i)[" + strings.Repeat(`B-\x{1e942}`, 90_000) + "]"), 3, "steps to read"},
		{rule("(?si:" + strings.Repeat("[B-\U0001e942]", 100_000) + ")"), 3, "steps to read"},
		{rule(numbered(1100, func(i int) string { return string(rune('一' + i)) })), 0, "limit of 1024 character classes"},
	})
}

// endlessComment is a source with no end, which counts what was read of it.
type endlessComment struct{ read int }

func (e *endlessComment) Read(p []byte) (int, error) {
	e.read += len(p)
	return copy(p, strings.Repeat("#", len(p))), nil
}

func TestAnEndlessDialectIsRefusedEarly(t *testing.T) {
	var source endlessComment
	err := builder.New(builder.Options{}).AddList("d.toml", &source, builder.ListOptions{})
	if !strings.Contains(fmt.Sprint(err), "d.toml: the dialect source is past the limit") || source.read > 5<<20 {
		t.Errorf("got %v after %d bytes", err, source.read)
	}
}

func TestAllMistakesAreReportedInOrder(t *testing.T) {
	err := buildDialect(rulesOf(`kind='a', pattern='('`, `kind='b', pattern='{f}{f}'`) + "fragments.f = '^'\nliterals.k = ['']")
	var places []string
	for line := range strings.Lines(fmt.Sprint(err)) {
		places = append(places, strings.Fields(line)[0])
	}
	if got, want := strings.Join(places, " "), "d.toml:2: d.toml:5: d.toml:6:"; got != want {
		t.Errorf("got %q, want mistakes at %s", err, want)
	}
}

func TestMistakeInADialectValueNamesItsRule(t *testing.T) {
	err := builder.New(builder.Options{}).AddDialect(builder.Dialect{
		Name: "mini", Rules: []builder.Rule{{Kind: "a", Pattern: "a"}, {Kind: "b", Pattern: "("}},
	})
	if want := "mini: rule 2 (b): pattern: missing closing ): `(`"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestListValueMustBeAKind(t *testing.T) {
	for _, value := range []string{"error", ""} {
		b := dialectBuilder(t, "literals.k = ['a']")
		err := b.AddValue("oops", value)
		if err == nil {
			_, err = b.Build()
		}
		if !strings.Contains(fmt.Sprint(err), `"oops"`) {
			t.Errorf("value %q: got %v, want an error that names the key", value, err)
		}
	}
}

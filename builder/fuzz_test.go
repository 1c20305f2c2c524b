package builder_test

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
	"github.com/triepack/triepack/validate"
)

var namesTheSource = regexp.MustCompile(`^source(:[1-9][0-9]*)?: `)

// buildOrPlace returns the deeply verified pack of a source, or nil after an error that says where.
func buildOrPlace(t *testing.T, mode format.Case, source []byte, options builder.ListOptions) []byte {
	t.Helper()
	b := builder.New(builder.Options{Case: mode})
	var data []byte
	err := b.AddList("source", bytes.NewReader(source), options)
	if err == nil {
		data, err = b.Build()
	}
	if err != nil {
		if !namesTheSource.MatchString(err.Error()) {
			t.Fatalf("the error has no place: %v", err)
		}
		return nil
	}
	if err := validate.Verify(data); err != nil {
		t.Fatalf("verifying: %v", err)
	}
	return data
}

// FuzzList checks that any list gives a placed error, or a pack whose printed keys build it again.
func FuzzList(f *testing.F) {
	layouts := []builder.ListOptions{
		{}, {Format: builder.Text}, {Format: builder.TSV}, {Format: builder.JSON}, {Format: builder.CSV},
		{Format: builder.TSV, Header: builder.HeaderPresent},
		{Format: builder.TSV, Column: "2", ValueColumn: "v"},
		{Column: "k", ValueColumn: "v"},
		{Column: "2", ValueColumn: "1"},
		{Column: "1", Header: builder.HeaderPresent, Delimiter: ';'},
		{Encoding: "shift_jis"}, {Encoding: "utf-16be"}, {Encoding: "gb18030"},
	}
	for layout := range layouts {
		for settings, seed := range []string{
			"a\r\n B\t1 # c\n\uFEFFb\u00A0\n$\"\\n\"\t\"x\"\"\"",
			"sep=;\nTitle\nk;v\n\"a;\nb\";1\nc;2,5\n",
			`{"a": "\ud83d\ude00", "b": null, "c": 1}`,
			utf16LE("k,v\né,1\n"),
		} {
			f.Add([]byte(seed), uint8(layout), uint8(5*settings))
		}
	}
	f.Fuzz(func(t *testing.T, source []byte, layout, settings uint8) {
		options := layouts[int(layout)%len(layouts)]
		options.ExactCase = true
		options.Raw, options.Comment = settings&1 != 0, strings.Repeat("#", int(settings>>1&1))
		mode := format.Case(settings >> 2 % 3)
		data := buildOrPlace(t, mode, source, options)
		if data == nil {
			return
		}
		lines := listing(t, data)
		if again := buildOrPlace(t, mode, []byte(lines), builder.ListOptions{Format: builder.TSV}); !bytes.Equal(again, data) {
			t.Fatalf("%q does not build the same pack", lines)
		}
	})
}

// FuzzDialect checks that any dialect gives a placed error, or a pack whose
// tokens tile a text in the same way on every kernel.
func FuzzDialect(f *testing.F) {
	f.Add([]byte(blindDialect), []byte("If  x"))
	f.Add([]byte(`word = '\w'
literals = {op = ["<", "<=", "in"]}
fragments = {d = '[0-9]+', e = 'e{d}'}
rules = [
  {kind = "n", pattern = '{d}\.{e}?', not_before = '\.'},
  {kind = "f", pattern = '(?i)[a-zé]+', followed_by = '\('},
  {kind = "s", open = 'L?"', close = '"', escape = '\', doubled = true, suffix = '_[a-z]'},
  {kind = "c", open = '/\*', close = '*/', nested = true, multiline = true},
  {kind = "r", open = '\$([a-z]*)\$', close = '$\1$'},
]`), []byte("in 1.e5<=f( L\"\\\"\"\"\"_a /*/*\n*/*/ $a$ $a$ 1.. \xff"))
	for _, name := range []string{"json", "whitespace"} {
		source, err := dialects.Source(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(regexp.MustCompile(`(?m)^#.*\n`).ReplaceAll(source, nil), []byte("{\"a\": [1e3,\ttrue]}\n"))
	}
	f.Fuzz(func(t *testing.T, source, text []byte) {
		data := buildOrPlace(t, format.Exact, source, builder.ListOptions{Format: builder.TOML})
		if data == nil {
			return
		}
		var first []scan.Token
		for i, kernel := range cpu.Available() {
			pack := packtest.Open(t, data, kernel)
			tokens := slices.Collect(pack.Tokens(text, scan.ShowSkipped))
			pack.Close()
			if i == 0 {
				first = tokens
			} else if !slices.Equal(tokens, first) {
				t.Fatalf("%v gives %v, not %v", kernel, tokens, first)
			}
		}
		end := len(text) - len(bytes.TrimPrefix(text, []byte("\uFEFF")))
		for _, token := range first {
			if token.Start != end || token.End <= end {
				t.Fatalf("after offset %d comes %+v", end, token)
			}
			end = token.End
		}
		if end != len(text) {
			t.Fatalf("the tokens end at %d of %d", end, len(text))
		}
	})
}

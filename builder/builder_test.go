package builder_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/keyline"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

const blindDialect = "case = 'ascii'\nskip = ['space']\n[literals]\nkeyword = ['if']\n[[rules]]\nkind = 'space'\npattern = ' +'\n"

func open(t packtest.T, data []byte) *loader.Pack {
	t.Helper()
	pack, err := loader.FromBytes(data)
	if err != nil {
		t.Fatalf("opening: %v", err)
	}
	return pack
}

// listing returns what trie-inspect keys prints.
func listing(t packtest.T, data []byte) string {
	t.Helper()
	pack := open(t, data)
	defer pack.Close()
	var lines []byte
	for id := range pack.Len() {
		value, hasValue := pack.AppendValue(nil, id)
		lines = keyline.Append(lines, pack.AppendKey(nil, id), value, hasValue)
	}
	return string(lines)
}

// from returns a builder with some sources, given as name, text, name, text...
func from(t packtest.T, mode format.Case, sources ...string) *builder.Builder {
	t.Helper()
	b := builder.New(builder.Options{Case: mode})
	for source := range slices.Chunk(sources, 2) {
		if err := b.AddList(source[0], strings.NewReader(source[1]), builder.ListOptions{}); err != nil {
			t.Fatalf("adding %q: %v", source[1], err)
		}
	}
	return b
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %.300v, want %q", err, want)
	}
}

func TestMerge(t *testing.T) {
	for name, c := range map[string]struct {
		mode          format.Case
		sources       []string
		keys, warning string
	}{
		"exact":   {format.Exact, []string{"a.txt", "b\nB\nb"}, "b\nB\n", `merged 1 repeated key: "b" at a.txt:3 repeats "b" at a.txt:1`},
		"ascii":   {format.ASCII, []string{"a.txt", "Ab\né\naB", "b.JSON", `["É","AB"]`}, "Ab\né\nÉ\n", `merged 2 repeated keys; the first: "aB" at a.txt:3 repeats "Ab" at a.txt:1`},
		"unicode": {format.Unicode, []string{"a.txt", "Σk\nςK"}, "Σk\n", `merged 1 repeated key: "ςK" at a.txt:2 repeats "Σk" at a.txt:1`},
		"a late value": {format.Exact, []string{"a.tsv", "a\nb\t\na\t1\nb\na\t1"}, "a\t1\nb\t$\"\"\n",
			`merged 3 repeated keys; the first: "a" at a.tsv:3 repeats "a" at a.tsv:1`},
		"a late dialect sets the case": {format.Exact, []string{"a.txt", "IF", "d.toml", blindDialect}, "IF\tkeyword\n",
			`merged 1 repeated key: "if" at d.toml:4 repeats "IF" at a.txt:1`},
		"empty": {format.Exact, []string{"a.txt", " \r\n"}, "", "a.txt: the list is empty"},
	} {
		b := from(t, c.mode, c.sources...)
		packtest.Build(t, b) // a second build must not repeat the warning
		if got := listing(t, packtest.Build(t, b)); got != c.keys || !slices.Equal(b.Warnings(), []string{c.warning}) {
			t.Errorf("%s: got %q with %q, want %q with %q", name, got, b.Warnings(), c.keys, c.warning)
		}
	}
}

func TestBuildRefuses(t *testing.T) {
	for want, b := range map[string]*builder.Builder{
		`b.tsv:2: one key with two values: "A" has "" here, but "a" has "1" at a.tsv:2`: from(t, format.ASCII, "a.tsv", "a\na\t1", "b.tsv", "b\nA\t"),
		`"if" has "name" here, but "if" has "keyword" at d.toml:4`:                      from(t, format.Exact, "d.toml", blindDialect, "a.tsv", "if\tname"),
		"and 2 more like these":                                       from(t, format.Exact, "a.tsv", "a\t1\n"+strings.Repeat("a\t2\n", 12)),
		"has 65538 bytes once folded":                                 from(t, format.Unicode, "a.txt", strings.Repeat("Ⱥ", 21846)),
		`a.tsv:1: in a dialect, the value of the key "x" is its kind`: from(t, format.Exact, "d.toml", blindDialect, "a.tsv", "x\terror"),
		`unknown case "Case(9)"`:                                      from(t, 9),
		"`ab` is not one class of characters":                         builder.New(builder.Options{WordChars: "ab"}),
	} {
		_, err := b.Build()
		wantError(t, err, want)
	}
}

func TestGoValuesConflictByRank(t *testing.T) {
	b := builder.New(builder.Options{})
	if err := errors.Join(b.Add("x"), b.AddValue("a", "1"), b.AddValue("a", "2")); err != nil {
		t.Fatal(err)
	}
	_, err := b.Build()
	wantError(t, err, `entry 3: one key with two values: "a" has "2" here, but "a" has "1" at entry 2`)
}

func TestFailedCallsAddNothing(t *testing.T) {
	b := from(t, format.Unicode, "a.txt", "kept")
	add := func(name, text string, options builder.ListOptions) error {
		return b.AddList(name, strings.NewReader(text), options)
	}
	longest := strings.Repeat("k", format.MaxKeyBytes)
	var none builder.ListOptions
	for want, err := range map[string]error{
		"must not be empty":                     b.Add(""),
		`the key "\xff" is not valid UTF-8`:     b.Add("\xff"),
		`the value of "a" is not valid UTF-8`:   b.AddValue("a", "\xff"),
		"b.txt:2: the key that starts":          add("b.txt", "lost\nk"+longest, none),
		"b.json:1: a key must not be empty":     add("b.json", `["lost",""]`, none),
		"b.txt:2: byte 0xE9":                    add("b.txt", "lost\n\xe9", none),
		"b.xlsx: the file is a workbook":        add("b.xlsx", "PK\x03\x04\xff", none),
		"b.trie: the file is a pack":            add("b.trie", string(packtest.List(t, format.Exact, "a")), none),
		"d.toml:1: the dialect's case is ascii": add("d.toml", blindDialect, none),
		`unknown format "xml"`:                  add("b", "lost", builder.ListOptions{Format: "xml"}),
		"unknown delimiter ':'":                 add("b", "lost", builder.ListOptions{Delimiter: ':'}),
		"unknown Header 7":                      add("b", "lost", builder.ListOptions{Header: 7}),
		"has no column names":                   add("b", "lost", builder.ListOptions{Column: "k", Header: builder.HeaderAbsent}),
		"must not start or end with a space":    add("b", "lost", builder.ListOptions{Comment: "# "}),
		"b.txt: " + io.ErrUnexpectedEOF.Error(): b.AddList("b.txt", io.MultiReader(strings.NewReader("lost\n"), iotest.ErrReader(io.ErrUnexpectedEOF)), none),
	} {
		wantError(t, err, want)
	}
	if err := b.AddFile(filepath.Join(t.TempDir(), "missing.txt"), none); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	if err := b.Add(longest); err != nil {
		t.Fatal(err)
	}
	if got := listing(t, packtest.Build(t, b)); got != "kept\n"+longest+"\n" || len(b.Warnings()) > 0 {
		t.Errorf("got %.40q with %q", got, b.Warnings())
	}
}

func TestHugeSourceIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.txt")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, 1<<31)); err != nil {
		t.Skipf("no sparse file: %v", err)
	}
	wantError(t, builder.New(builder.Options{}).AddFile(path, builder.ListOptions{}), "past the limit of 2 GiB")
}

func TestListsAddKindsToADialect(t *testing.T) {
	b := from(t, format.Exact, "d.toml", blindDialect, "a.tsv", "plain\nint\ttype")
	wantError(t, b.AddDialectSource("e.toml", []byte(blindDialect)), "only one dialect, and this one has d.toml")
	pack := open(t, packtest.Build(t, b))
	defer pack.Close()
	var kinds []string
	for token := range pack.Tokens([]byte("If plain INT")) {
		kinds = append(kinds, pack.KindName(token.Kind))
	}
	if want := []string{"keyword", "key", "type"}; !slices.Equal(kinds, want) {
		t.Errorf("got %q, want %q", kinds, want)
	}
}

func utf16LE(text string) string {
	wide := "\xff\xfe"
	for _, r := range text {
		wide += string([]byte{byte(r), byte(r >> 8)})
	}
	return wide
}

func TestHowASourceWasSavedChangesNoByte(t *testing.T) {
	for name, clean := range map[string]string{
		"a.txt": "é\nb c\n", "a.tsv": "é\t1\nb\n", "a.csv": "é\n\"b,c\"\n", "a.json": "{\n\"é\": 1\n}\n", "a.toml": blindDialect,
	} {
		want := packtest.Build(t, from(t, format.Exact, name, clean))
		for _, saved := range []string{
			"\uFEFF" + clean, utf16LE(clean), "\n" + clean + "\n\n", strings.TrimSpace(clean),
			strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
			strings.ReplaceAll(clean, "\n", " \n "), strings.ReplaceAll(clean, "\n", "\n\uFEFF"),
		} {
			if !bytes.Equal(packtest.Build(t, from(t, format.Exact, "other/"+name, saved)), want) {
				t.Errorf("%s saved as %q gives another pack", name, saved)
			}
		}
	}
}

func TestPrintedKeysReadBack(t *testing.T) {
	piece := rapid.SampledFrom([]string{
		"a", "B", " ", "\t", "\n", "\r", "\x00", "\x1a", `"`, `$"`, `\`, "#", ",", "sep=", "é", "\u00A0", "\uFEFF", "\u200B", "\u2060", "\u200D", "\uFFFD",
	})
	field := func(t *rapid.T, least int) string {
		return strings.Join(rapid.SliceOfN(piece, least, 4).Draw(t, "field"), "")
	}
	rapid.Check(t, func(t *rapid.T) {
		b, names := builder.New(builder.Options{}), []string{"keys.tsv", "standard input", "keys.txt"}
		seen := map[string]bool{}
		for range rapid.IntRange(0, 5).Draw(t, "keys") {
			key := field(t, 1)
			err := b.Add(key)
			if !seen[key] && rapid.Bool().Draw(t, "has a value") {
				err, names = b.AddValue(key, field(t, 0)), names[:2]
			}
			if seen[key] = true; err != nil {
				t.Fatal(err)
			}
		}
		want := packtest.Build(t, b)
		lines := listing(t, want)
		for _, name := range names {
			if got := packtest.Build(t, from(t, format.Exact, name, lines)); !bytes.Equal(got, want) {
				t.Fatalf("%q as %s reads back as %q", lines, name, listing(t, got))
			}
		}
	})
}

func TestManyKeysKeepTheirRank(t *testing.T) {
	const keys = 5000
	var list strings.Builder
	for i := range 2 * keys {
		fmt.Fprintf(&list, "%c%d\n", "kK"[i/keys], i%keys)
	}
	got := listing(t, packtest.Build(t, from(t, format.ASCII, "a.txt", list.String())))
	if got != list.String()[:list.Len()/2] {
		t.Errorf("got %d lines, starting %.40q", strings.Count(got, "\n"), got)
	}
}

func TestWriteFile(t *testing.T) {
	dir := t.TempDir()
	source, output := filepath.Join(dir, "a.tsv"), filepath.Join(dir, "a.trie")
	b := builder.New(builder.Options{})
	if err := errors.Join(os.WriteFile(source, []byte("a\t1\n"), 0o600), b.AddFile(source, builder.ListOptions{}), b.WriteFile(output)); err != nil {
		t.Fatal(err)
	}
	wantError(t, b.WriteFile(dir+"/./a.tsv"), "the output is also a source")
	wantError(t, errors.Join(b.AddValue("a", "2"), b.WriteFile(output)), "two values")
	data, err := os.ReadFile(output)
	if err != nil || listing(t, data) != "a\t1\n" {
		t.Errorf("a failed build disturbed the old pack: %v", err)
	}
}

package builder_test

import (
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func addList(t *testing.T, b *builder.Builder, name, text string, options builder.ListOptions) {
	t.Helper()
	if err := b.AddList(name, strings.NewReader(text), options); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, b *builder.Builder) *loader.Pack {
	t.Helper()
	pack, err := loader.FromBytes(packtest.Build(t, b))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { pack.Close() })
	return pack
}

func TestDuplicates(t *testing.T) {
	const list = "a\nb\t\nA\t1\nc\t9\na\t2\nb\t3\na\t1\na\t4\na\t2\na\nb\t\n"
	for rule, want := range map[builder.Duplicates]string{
		builder.DuplicatesFirst: "a\t1\nb\t$\"\"\nc\t9\n",
		builder.DuplicatesLast:  "a\t2\nb\t$\"\"\nc\t9\n",
		builder.DuplicatesJoin:  "a\t1,2,4\nb\t3\nc\t9\n",
	} {
		b := builder.New(builder.Options{Case: format.ASCII, Duplicates: rule})
		addList(t, b, "a.tsv", list, builder.ListOptions{})
		for range 2 { // A build must leave the entries as they were.
			if got := listing(t, packtest.Build(t, b)); got != want {
				t.Errorf("rule %d: got %q, want %q", rule, got, want)
			}
		}
	}
	for rule, want := range map[builder.Duplicates]string{
		builder.DuplicatesError: "settle it with --duplicates", builder.DuplicatesJoin: "can't be joined", 9: "unknown Duplicates",
	} {
		b := builder.New(builder.Options{Duplicates: rule})
		addList(t, b, "d.toml", blindDialect, builder.ListOptions{})
		addList(t, b, "a.tsv", "if\tname", builder.ListOptions{})
		_, err := b.Build()
		wantError(t, err, want)
	}
}

func TestListsOfHostsSetTheCase(t *testing.T) {
	const hosts = "0.0.0.0 ads.example\n"
	for name, c := range map[string]struct {
		text       string
		options    builder.ListOptions
		given, got format.Case
	}{
		"hosts":         {hosts, builder.ListOptions{}, format.Exact, format.ASCII},
		"Adblock":       {"||ads.example^\n", builder.ListOptions{}, format.Exact, format.ASCII},
		"another case":  {hosts, builder.ListOptions{}, format.Unicode, format.Unicode},
		"exact":         {hosts, builder.ListOptions{ExactCase: true}, format.Exact, format.Exact},
		"lines":         {hosts, builder.ListOptions{Format: builder.Text}, format.Exact, format.Exact},
		"an allow-list": {hosts, builder.ListOptions{Allow: true}, format.Exact, format.Exact},
	} {
		b := builder.New(builder.Options{Case: c.given})
		addList(t, b, "a.txt", c.text, c.options)
		noted := strings.Contains(strings.Join(b.Notes(), "\n"), "case is ascii")
		if got := load(t, b).Case(); got != c.got || noted != (got != c.given) {
			t.Errorf("%s: got %s with %q", name, got, b.Notes())
		}
	}
}

func TestListsOfAllowedPhrases(t *testing.T) {
	b := builder.New(builder.Options{})
	addList(t, b, "a.txt", "||ads.example^\n@@||ok.ads.example^\n", builder.ListOptions{})
	addList(t, b, "b.tsv", "my.ads.example\tone\nmy.ads.example\ttwo\n", builder.ListOptions{Allow: true})
	wantError(t, b.AddList("c.tsv", strings.NewReader("lost.ads.example\na\tb\tc\n"), builder.ListOptions{Allow: true}), "c.tsv:2:")
	wantError(t, b.AddList("d.toml", strings.NewReader(blindDialect), builder.ListOptions{Allow: true}), "not a dialect")
	pack := load(t, b)
	for text, want := range map[string]bool{"x.ads.example": true, "OK.ads.example": false, "my.ads.example": false, "lost.ads.example": true} {
		if pack.Contains([]byte(text)) != want {
			t.Errorf("%s: got %v", text, !want)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]builder.Format{
		"a.TSV.gz": builder.TSV, "a.ndjson": builder.JSONL, "a.jsonl.zst": builder.JSONL, "a.gz": "", "a.hosts": "", "csv": "", "": "",
	} {
		if got := builder.FormatOf(name); got != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

package builder_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func TestAKeyThatIsAllowedIsLeftOut(t *testing.T) {
	b := builder.New(builder.Options{Case: format.ASCII})
	if err := errors.Join(b.AddValue("a", "1"), b.AddValue("b", "2"), b.Add("c"), b.AddValue("d", "4"), b.Allow("B"), b.Allow("b")); err != nil {
		t.Fatal(err)
	}
	pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
	var got []string
	for id := range pack.Len() {
		if value, ok := pack.Value(id); ok {
			got = append(got, pack.Key(id)+"="+value)
		} else {
			got = append(got, pack.Key(id))
		}
	}
	if !slices.Equal(got, []string{"a=1", "c", "d=4"}) || !slices.Equal(b.Warnings(), []string{`left out 1 key that is also allowed: "b"`}) {
		t.Errorf("the keys are %q, and the warnings %q", got, b.Warnings())
	}
}

func TestLooseFeaturesAreNamed(t *testing.T) {
	for want, prepare := range map[string]func(*builder.Builder) error{
		"":                          func(*builder.Builder) error { return nil },
		"loose-matching":            func(b *builder.Builder) error { return b.Equate("ab") },
		"allow-list":                func(b *builder.Builder) error { return b.Allow("ab") },
		"loose-matching,allow-list": func(b *builder.Builder) error { return errors.Join(b.Allow("ab"), b.Equate("ab")) },
	} {
		b := builder.New(builder.Options{})
		if err := errors.Join(b.Add("a"), prepare(b)); err != nil {
			t.Fatal(err)
		}
		if got := packtest.Tables(packtest.Open(t, packtest.Build(t, b), cpu.Portable)).FeatureNames; got != want {
			t.Errorf("the features are %q, want %q", got, want)
		}
	}
}

func TestLooseMistakesAreNamed(t *testing.T) {
	build := func(b *builder.Builder, errs ...error) error {
		_, err := b.Build()
		return errors.Join(append(errs, err)...)
	}
	for want, try := range map[string]func(*builder.Builder) error{
		`entry 1: "\u200b" folds to nothing`: func(b *builder.Builder) error { return build(b, b.Add("\u200b")) },
		`entry 2: "\u00ad" folds to nothing`: func(b *builder.Builder) error { return build(b, b.Allow("a"), b.Allow("\u00ad")) },
		"once folded; the limit is 65535":    func(b *builder.Builder) error { return build(b, b.Add(strings.Repeat("\ufdfa", 3000))) },
		"one key with two values":            func(b *builder.Builder) error { return build(b, b.AddValue("é", "1"), b.AddValue("E", "2")) },
		"not valid UTF-8":                    func(b *builder.Builder) error { return b.Equate("a\xff") },
		"since it is a mark":                 func(b *builder.Builder) error { return b.Equate("-\u0301") },
		`folds to ""`:                        func(b *builder.Builder) error { return b.Equate("a\u200b") },
		"unknown foldings":                   func(*builder.Builder) error { return build(builder.New(builder.Options{Fold: 64})) },
	} {
		if err := try(builder.New(builder.Options{Fold: format.FoldAll})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEquateFileTakesWhatEditorsSave(t *testing.T) {
	for _, content := range []string{
		"é@\no0", "\ufeffé@\r\n\r\no0\r\n", "é\t@ \ro 0\u00a0\r", "e\u0301@\no0\n", "\xff\xfe\xe9\x00@\x00\n\x00o\x000\x00",
	} {
		path := filepath.Join(t.TempDir(), "same.txt")
		b := builder.New(builder.Options{Fold: format.FoldForms})
		if err := errors.Join(os.WriteFile(path, []byte(content), 0o600), b.EquateFile(path), b.Add("é o")); err != nil {
			t.Fatal(err)
		}
		pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
		if got := packtest.Tables(pack).Fold.Loose.Equate; got != "0o\n@é\n" || len(b.Warnings()) > 0 {
			t.Errorf("%q gave the sets %q and the warnings %q", content, got, b.Warnings())
		}
		if err := b.WriteFile(path); err == nil {
			t.Error("the pack replaced its source")
		}
	}
}

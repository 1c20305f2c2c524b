package robustness

import (
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

//go:embed testdata/rules.toml
var rulesSource []byte

//go:embed testdata/state.toml
var stateSource []byte

// A sample is a good pack, and a text that reaches most of its tables.
type sample struct {
	name   string
	data   []byte
	fields []flat.Field
	text   []byte
}

const (
	smallest   = "few keys"
	hashPrefix = "hash by "

	rulesText = "\ufeffif x<=>1..2. is not Été 3.\n\"a\\\"b\"__ 'it''s' /* a /* b\n*/ */ $q$ $ $q$ // c\n" +
		"in<..été IF \xff\xc3 用 \x00 ifs 12 $$x$$ \"open\n'x /* $a$"
	stateText = "if é:\n  a(b\n/ c) # d\n\t/e/ \"f (g) é\" <<A <<'B' !\nh\n\tA\nB\n i \xff\n)j(\"k <<C"
	listText  = "a ab abc abd x\ny straße STRAẞE \u212aelvin kelvin ⱥȺ 用Python写 \x00z \xc3 \xff abcdefghijklmnopq " +
		"abcdefghijklmnopqrstuvwxyz0123456789 ABC abcab"
)

var listKeys = []string{
	"a", "ab", "abc", "abd", "x\ny", "Straße", "Kelvin", "Ⱥⱥ", "用", "Python", "\x00z",
	"abcdefghijklmnopq", "abcdefghijklmnopqrstuvwxyz0123456789",
}

// A recipe makes a sample. A narrow class of word characters saves kilobytes.
type recipe struct {
	name    string
	options builder.Options
	dialect []byte
	keys    []string
	text    string
}

func recipes() []recipe {
	numbered := func(count int, pattern string) (keys []string) {
		for i := range count {
			keys = append(keys, fmt.Sprintf(pattern, int64(i*i)*7919%100003))
		}
		return keys
	}
	textOf := func(keys []string) string {
		return strings.Join(slices.Concat(keys[:8], keys[len(keys)-8:], []string{listText}), " ")
	}
	hundreds, thousands := numbered(200, "%xK"), slices.Concat(numbered(5000, "é%x"), listKeys)
	return []recipe{
		{smallest, narrow(format.Exact), nil, []string{"abc", "abd", "Python"}, listText},
		{"no keys", narrow(format.Exact), nil, nil, listText},
		{"exact list", narrow(format.Exact), nil, listKeys, listText},
		{"ascii list", narrow(format.ASCII), nil, listKeys, listText},
		{"unicode list", builder.Options{Case: format.Unicode}, nil, listKeys, listText},
		{"exact dialect", narrow(format.Exact), rulesSource, nil, rulesText},
		{"ascii dialect", narrow(format.ASCII), rulesSource, nil, rulesText},
		{"unicode dialect", narrow(format.Unicode), rulesSource, nil, rulesText},
		{"dialect with state", narrow(format.Exact), stateSource, nil, stateText},
		{"overlapping keys", narrow(format.ASCII), nil, overlappingKeys, overlappingText},
		{"overlapping folded keys", builder.Options{Case: format.Unicode, WordChars: "[a-zA-Z\u017f\u212a]"}, nil, overlappingKeys, overlappingText},
		{"overlapping literals", narrow(format.Exact), rulesSource, overlappingKeys, overlappingText},
		{"hundreds of keys", narrow(format.ASCII), nil, hundreds, textOf(hundreds)},
		{"thousands of keys", narrow(format.Exact), nil, thousands, textOf(thousands)},
	}
}

// hashRecipes provoke each strategy of the perfect hash, in the case modes by turns.
func hashRecipes() (all []recipe) {
	for i, strategy := range packtest.Strategies() {
		text := strings.Join(strategy.Keys, " ")
		all = append(all, recipe{hashPrefix + strategy.Name, narrow(format.Case(i % 3)), nil, strategy.Keys, text})
	}
	return all
}

func narrow(mode format.Case) builder.Options {
	return builder.Options{Case: mode, WordChars: "[a-zé]"}
}

func (r recipe) build() ([]byte, error) {
	b := builder.New(r.options)
	var errs []error
	if r.dialect != nil {
		errs = append(errs, b.AddDialectSource(r.name, r.dialect))
	}
	for id, key := range r.keys {
		if id%2 == 0 {
			errs = append(errs, b.Add(key))
		} else {
			errs = append(errs, b.AddValue(key, fmt.Sprint(id-2)))
		}
	}
	data, err := b.Build()
	return data, errors.Join(append(errs, err)...)
}

var buildSamples = sync.OnceValues(func() (all []sample, err error) {
	for _, r := range slices.Concat(recipes(), stateRecipes(), hashRecipes()) {
		data, err := r.build()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.name, err)
		}
		_, fields := section.Salvage(data)
		all = append(all, sample{r.name, data, fields, []byte(r.text)})
	}
	loose, err := looseSamples()
	return append(all, loose...), err
})

func samples(tb testing.TB) []sample {
	tb.Helper()
	all, err := buildSamples()
	if err != nil {
		tb.Fatal(err)
	}
	return all
}

// minor reports whether the sample differs from others in its hash alone, and
// so deserves fewer trials.
func (s sample) minor() bool { return strings.HasPrefix(s.name, hashPrefix) }

func smallSamples(tb testing.TB) []sample {
	tb.Helper()
	return slices.DeleteFunc(slices.Clone(samples(tb)), func(s sample) bool { return len(s.data) > smallPack })
}

// place describes a byte of the sample for a failure's message.
func (s sample) place(offset int) string {
	for _, f := range s.fields {
		if f.Offset <= offset && offset < f.Offset+f.Size {
			index := (offset - f.Offset) / (f.Size / f.Count)
			return fmt.Sprintf("byte %d, in %s.%s[%d] = %s", offset, f.Section, f.Name, index, f.Item(index))
		}
	}
	return fmt.Sprintf("byte %d, between fields", offset)
}

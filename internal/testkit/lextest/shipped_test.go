package lextest_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
)

// Package regexp lacks the properties of identifiers. These agree with them on the characters of the tests.
var (
	startProperty     = regexp.MustCompile(`\\p\{X?ID_Start\}`)
	repeatedContinue  = regexp.MustCompile(`\\p\{X?ID_Continue\}([*+])`)
	continuesProperty = regexp.MustCompile(`\\p\{X?ID_Continue\}`)
)

func withPlainProperties(source string) string {
	source = startProperty.ReplaceAllString(source, `\pL`)
	source = repeatedContinue.ReplaceAllString(source, `[\pL\w]$1`)
	return continuesProperty.ReplaceAllString(source, `\pL\w`)
}

// shipped reads a dialect without the builder's reader.
func shipped(t *testing.T, name string) (builder.Dialect, []byte) {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	source, err := dialects.Source(name)
	must(err)
	file := struct {
		Case, Word   string
		Skip, Trivia []string
		Literals     map[string][]string
		Fragments    map[string]string
		Modes        map[string]builder.Mode
		Lines        *builder.Lines
		Rules        []struct {
			builder.Rule
			builder.Condition
		}
	}{Case: "exact"}
	fieldNames := strings.NewReplacer("\nnot_before", "\nNotBefore", "\nfollowed_by", "\nFollowedBy", "\nnot_after", "\nNotAfter")
	must(toml.Unmarshal([]byte(fieldNames.Replace(withPlainProperties(string(source)))), &file))
	d := builder.Dialect{Word: file.Word, Skip: file.Skip, Trivia: file.Trivia, Fragments: file.Fragments, Lines: file.Lines}
	d.Case, err = format.ParseCase(file.Case)
	must(err)
	for _, kind := range slices.Sorted(maps.Keys(file.Literals)) {
		d.Literals = append(d.Literals, builder.Literals{Kind: kind, Spellings: file.Literals[kind]})
	}
	for mode, fields := range file.Modes {
		d.Modes = append(d.Modes, builder.Mode{Name: mode, Like: fields.Like, Rest: fields.Rest})
	}
	for _, rule := range file.Rules {
		rule.When = &rule.Condition
		d.Rules = append(d.Rules, rule.Rule)
	}
	data, err := dialects.Bytes(name)
	must(err)
	return d, data
}

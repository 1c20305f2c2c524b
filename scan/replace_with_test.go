package scan_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

func TestTemplates(t *testing.T) {
	b := builder.New(builder.Options{Case: format.ASCII})
	if err := errors.Join(b.AddValue("{Key}", "{text}}{{"), b.Add("bare")); err != nil {
		t.Fatal(err)
	}
	pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
	for template, want := range map[string]string{
		"":                     " ",
		"plain":                "plain plain",
		"{text}|{key}|{value}": "{key}|{Key}|{text}}{{ BARE|bare|",
		"{{text}}":             "{text} {text}",
		"{{{text}}}{text}.":    "{{key}}{key}. {BARE}BARE.",
	} {
		with, err := scan.WithTemplate(template)
		if got := string(pack.Replace(nil, []byte("{key} BARE"), with)); err != nil || got != want {
			t.Errorf("%q gave %q, %v, want %q", template, got, err, want)
		}
	}
	for template, want := range map[string]string{
		"{}":       `unknown field "{}"`,
		"a{Text}b": `unknown field "{Text}"`,
		"{text":    "unmatched {",
		"{text}}":  "unmatched }",
		"}{text}":  "unmatched }",
	} {
		if _, err := scan.WithTemplate(template); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave the error %v, want %s", template, err, want)
		}
	}
}

func TestKeepCase(t *testing.T) {
	for _, c := range []struct{ match, value, want string }{
		{"colour", "color", "color"},
		{"Colour", "color", "Color"},
		{"COLOUR", "color", "COLOR"},
		{"COLour", "color", "Color"},
		{"cOLOUR", "color", "color"},
		{"iphone", "iPhone", "iPhone"},
		{"Nyc", "new York", "New York"},
		{"I", "myself", "Myself"},
		{"E-MAIL 2", "email", "EMAIL"},
		{"'Tis", "'twas", "'Twas"},
		{"Third", "3rd", "3rd"},
		{"上海", "shanghai", "shanghai"},
		{"Ёж", "ёжик", "Ёжик"},
		{"WEG", "straße", "STRASSE"},
		{"STRAßE", "weg", "WEG"},
		{"ǅep", "ǆungla", "ǅungla"},
		{"AB", "ⱥ\ufffd", "Ⱥ\ufffd"},
		{"Um", "", ""},
	} {
		b := builder.New(builder.Options{})
		if err := b.AddValue(c.match, c.value); err != nil {
			t.Fatal(err)
		}
		pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
		template, _ := scan.WithTemplate("{value}")
		for _, with := range []scan.Replacement{scan.WithValues(), scan.WithText(c.value), template} {
			if got := string(pack.Replace(nil, []byte(c.match), with.KeepCase())); got != c.want {
				t.Errorf("%q for %q gave %q, want %q", c.value, c.match, got, c.want)
			}
		}
	}
}

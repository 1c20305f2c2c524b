package keyline

import "testing"

func TestFields(t *testing.T) {
	for field, want := range map[string]string{
		`a "b" \n é`: `a "b" \n é`,
		"👨\u200D🎨":   "👨\u200D🎨",
		"":           `$""`,
		" a":         `$" a"`,
		"a\u00A0":    `$"a\u00a0"`,
		"a\tb\n\x00": `$"a\tb\n\x00"`,
		"a\u202Eb":   `$"a\u202eb"`,
		`"a"`:        `$"\"a\""`,
		`$"a"`:       `$"$\"a\""`,
	} {
		if got := string(Append(nil, []byte("k"), []byte(field), true)); got != "k\t"+want+"\n" {
			t.Errorf("%q is printed as %q, want %q", field, got, want)
		}
		if got := string(Unescape([]byte(want))); got != field {
			t.Errorf("%q is read as %q, want %q", want, got, field)
		}
	}
}

func TestBrokenEscapesAreText(t *testing.T) {
	for field, length := range map[string]int{`$"`: 0, `$"\q"`: 0, `$'a'`: 0, `$"a" b`: 4} {
		if got := string(Unescape([]byte(field))); got != field || EscapedLength([]byte(field)) != length {
			t.Errorf("%q is read as %q, with %d bytes escaped", field, got, EscapedLength([]byte(field)))
		}
	}
}

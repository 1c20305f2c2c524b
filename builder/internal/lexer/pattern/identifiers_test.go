package pattern

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func classOf(t *testing.T, source string) Set {
	t.Helper()
	node, err := NewParser(nil).Parse(source)
	if err != nil || node.Op != OpChar {
		t.Fatalf("%s: got %+v, %v; want one class", source, node, err)
	}
	return node.Set
}

func TestIdentifierPropertiesAreUnicodes(t *testing.T) {
	data, err := os.ReadFile("/usr/share/unicode/DerivedCoreProperties.txt")
	if err != nil || !strings.HasPrefix(string(data), "# DerivedCoreProperties-"+unicode.Version) {
		t.Skipf("needs Debian's unicode-data, for Unicode %s", unicode.Version)
	}
	listed := map[string][]Range{}
	for line := range strings.Lines(string(data)) {
		if fields := strings.Fields(strings.Replace(line, ";", " ", 1)); len(fields) > 1 {
			var r Range
			if n, _ := fmt.Sscanf(fields[0], "%X..%X", &r.Lo, &r.Hi); n > 0 {
				listed[fields[1]] = append(listed[fields[1]], Range{r.Lo, max(r.Lo, r.Hi)})
			}
		}
	}
	for _, name := range []string{"ID_Start", "ID_Continue", "XID_Start", "XID_Continue"} {
		if got, want := classOf(t, `\p{`+name+`}`), NewSet(listed[name]...); !slices.Equal(got, want) {
			t.Errorf("%s has %X too many, and lacks %X", name, got.without(want), want.without(got))
		}
	}
}

func TestIdentifierPropertiesWorkWhereverOthersDo(t *testing.T) {
	for _, c := range []struct{ source, in, out string }{
		{`\p{ID_Start}`, "aяⅣ℘\u309B", "_1·\u2E2F"},
		{`\p{XID_Start}`, "aя", "\u309B\u0E33"},
		{`\p{xid continue}`, "a_1·\u0E33\u0301", "$-\u309B"},
		{`[$\p{ID_Continue}-]`, "$a1-", "%,."},
		{`[^\p{XID_Start}_]`, "1 ]", "a_"},
		{`\P{XID_Start}`, "1\x00\n[\\^\U0010FFFF", "aя"},
		{`[a\p{^ID_Start}]`, "a1", "b"},
		{`\P{^ID_Start}`, "a", "1"},
		{`(?i)\p{XID_Start}`, "aA", "1"},
		{`[\\p{ID_Start}]`, `\p{_`, "я"},
	} {
		set := classOf(t, c.source)
		for _, char := range c.in + c.out {
			has := slices.ContainsFunc(set, func(r Range) bool { return r.Lo <= char && char <= r.Hi })
			if has != strings.ContainsRune(c.in, char) {
				t.Errorf("%s has %q: %t", c.source, char, has)
			}
		}
	}
}

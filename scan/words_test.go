package scan_test

import (
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

func TestWholeWordsHeedJoinersAndMarks(t *testing.T) {
	shy := func(n int) string { return strings.Repeat("\u00ad", n) }
	for _, c := range []struct {
		class, key, text string
		whole            bool
	}{
		{"", "art", "art\u00adist", false},
		{"", "art", "ch\u200dart", false},
		{"", "art", "art\u200c\u2060s", false},
		{"", "art", "\u200dart\u00ad.", true},
		{"", "art", "art\u00ad", true},
		{"", "art", "art\u200bist", true},
		{"", "art", "用\u200dart\u200d写", true},
		{"", "art", "art" + shy(32) + "s", false},
		{"", "art", "art" + shy(33) + "s", true},
		{"", "art", "s" + shy(32) + "art", false},
		{"", "art", "s" + shy(33) + "art", true},
		{"", "か", "か\u3099", false},
		{"", "か", "か\u200d\u3099", false},
		{"", "か", "かa", true},
		{"", "ด", "ดี", false},
		{"", "a", "aี", false},
		{"", "ดี", "ดีมาก", true},
		{`[a-z]`, "art", "art\u00adist", true},
		{`[a-z]`, "art", "art\u0301", true},
	} {
		b := builder.New(builder.Options{WordChars: c.class})
		if err := b.Add(c.key); err != nil {
			t.Fatal(err)
		}
		var want []scan.Match
		if start := strings.Index(c.text, c.key); c.whole {
			want = []scan.Match{{Start: start, End: start + len(c.key)}}
		}
		for _, path := range findPaths(t, packtest.Build(t, b)) {
			checkFind(t, path, []byte(c.text), scan.WholeWords, want)
		}
	}
}

package scan_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

func TestLooseCases(t *testing.T) {
	const forms, accents, full, all = format.FoldForms, format.FoldAccents, format.FoldCase, format.FoldAll
	for _, c := range []struct {
		fold             format.Fold
		ignore, equate   string
		keys, text, want string
	}{
		{format.FoldSpaces, "", "", "new york", "new  york, new\r\n york, new\u00a0york, newyork", "_, _, _, newyork"},
		{format.FoldSpaces, "", "", "a | b", "a  \n b", "_ \n b"},
		{accents, "", "", "cafe|еж|lodz", "café cafe\u0301! ёж łódź", "_ _! _ _"},
		{accents, "", "", "שלום|كتب|امل", "שָׁלוֹם كَتَبَ أمل", "_ _ أمل"},
		{all, "", "", "かき|ดี|कम|=", "がき かぎ かき ดู कैम ≠", "がき かぎ _ ดู कैम ≠"},
		{forms, "", "", "café|rose", "cafe\u0301 cafe rose\u0301", "_ cafe rose\u0301"},
		{forms | full, "", "", "casino|カジノ|don't|a-b", "ＣＡＳＩＮＯ ｶｼﾞﾉ don’t a–b", "_ _ _ _"},
		{forms, "", "", "fine|f|가", "ﬁne ﬁx 각 \u1100\u1161\u11a8 \u1100\u1161", "_ ﬁx 각 \u1100\u1161\u11a8 _"},
		{full, "", "", "istanbul|ışık|straße|s", "İstanbul i\u0307stanbul IŞIK STRASSE ß", "_ _ _ _ ß"},
		{format.FoldInvisible, "", "", "casino", "\u200bca\u200dsi\u00adno\u200b", "\u200b_\u200b"},
		{0, "[ *]", "", "赌博", "*赌 * 博* 赌x博", "*_* 赌x博"},
		{0, "[*]", "", "é", "\xc3*\xa9", "\xc3*\xa9"},
		{0, "", "a@4|o0|0ο", "casino", "c@sin0 c4sinο", "_ _"},
		{all, "", "國国|がか| -", "中国|か|a b", "中國 か\u3099 a - b", "_ _ _"},
		{all, "", " .", "a b", "a…b a‥ b", "_ _"},
		// The class is read under the pack's folding, and gives way to an equation.
		{full, "[^a-z]", "", "bad", "B.A.D", "_"},
		{full, "X", "", "bad", "bxaXd", "_"},
		{forms, "[，]", "", "ab", "a,b a，b", "_ _"},
		{all, `[\pP\pS]`, "a@", "bad", "ⓑ.@™d", "_"},
	} {
		b := builder.New(builder.Options{Fold: c.fold, Ignore: c.ignore})
		for key := range strings.SplitSeq(c.keys, "|") {
			if err := b.Add(key); err != nil {
				t.Fatal(err)
			}
		}
		for _, set := range strings.FieldsFunc(c.equate, func(r rune) bool { return r == '|' }) {
			if err := b.Equate(set); err != nil {
				t.Fatal(err)
			}
		}
		for _, path := range findPaths(t, packtest.Build(t, b)) {
			if got := string(path.Replace(nil, []byte(c.text), scan.WithText("_"))); got != c.want {
				t.Errorf("%s: %q in %q gave %q, want %q", path.name, c.keys, c.text, got, c.want)
			}
		}
	}
}

func bestPath(t *testing.T, list looseList) findPath {
	t.Helper()
	kernel := slices.Max(cpu.Available())
	return findPath{kernel.String(), packtest.Open(t, list.build(t), kernel)}
}

func everyNth(n, size int) (cuts []int) {
	for at := n; at < size; at += n {
		cuts = append(cuts, at)
	}
	return cuts
}

// The limit on a match holds alike for whole texts and for streams.
func TestLooseLongRuns(t *testing.T) {
	if testing.Short() {
		t.Skip("searches megabytes")
	}
	const limit = format.MaxMatchBytes
	path := bestPath(t, looseList{fold: format.FoldAll, ignore: "*", keys: []string{"ab", "abc", "x y", "c"}, allowed: []string{"zc", "cz"}})
	run := func(unit string, size int) string { return strings.Repeat(unit, size/len(unit)) }
	for _, c := range []struct {
		before, run, after string
		// want has each match's key, and its span where -1 is the end of the text.
		want [][3]int
	}{
		{"a", run("*", limit-2), "b", [][3]int{{0, 0, -1}}},
		{"a", run("*", limit-1), "b", nil},
		{"x", run(" \n", limit-2), "y", [][3]int{{2, 0, -1}}},
		{"x", run("\u3000", 4*limit), "y ab", [][3]int{{0, -3, -1}}},
		{"ab", run("\u200b", limit/2), "c", [][3]int{{1, 0, -1}}},
		{"ab", run("\u200b", 4*limit), "c", [][3]int{{0, 0, 2}, {3, -2, -1}}},
		{"ab", run("*", 4*limit), "\u0301", [][3]int{{0, 0, 2}}},
		{"ab", run("\u0301", limit/2), " ", [][3]int{{0, 0, -2}}},
		{"ab", run("\u0301\u0323", 4*limit), " ab", [][3]int{{0, -3, -1}}},
		{"z", run("*", limit-2), "c", nil},
		{"z", run("*", limit-1), "c", [][3]int{{3, -2, -1}}},
		{"z", run("*", 4*limit), "c", [][3]int{{3, -2, -1}}},
		{"c", run("*", limit-2), "z", nil},
		{"c", run("*", 4*limit), "z", [][3]int{{3, 0, 1}}},
	} {
		text := []byte(c.before + c.run + c.after)
		var want []scan.Match
		for _, m := range c.want {
			offset := func(at int) int { return (at + len(text) + 1) % (len(text) + 1) }
			want = append(want, scan.Match{Key: m[0], Start: offset(m[1]), End: offset(m[2])})
		}
		checkFind(t, path, text, 0, want)
		checkFindStream(t, path, text, 0, want, everyNth(1001, len(text))...)
	}
}

// A long text crosses chunks, rounds and a stream's buffers. Its lines are searched
// on their own too, which the oracle has vouched for.
func TestLooseLongTexts(t *testing.T) {
	size := 150 << 10
	if testing.Short() {
		size = 10 << 10
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, list := range []looseList{{fold: format.FoldAll, ignore: "*"}, {mode: format.Unicode}} {
		list.fillRandomly(random, 5)
		paths := findPaths(t, list.build(t))
		var lines [][]byte
		for total := 0; total < size; total += len(lines[len(lines)-1]) {
			alphabet := looseAlphabets[random.IntN(len(looseAlphabets))]
			lines = append(lines, []byte(randomText(random, alphabet, random.IntN(60))+strings.Repeat("\x00", 1+random.IntN(2)*random.IntN(200))))
		}
		text := bytes.Join(lines, nil)
		for i, options := range looseOptionSets {
			var want []scan.Match
			offset := 0
			for _, line := range lines {
				for m := range paths[0].Find(line, options) {
					want = append(want, scan.Match{Key: m.Key, Start: offset + m.Start, End: offset + m.End})
				}
				offset += len(line)
			}
			path := paths[len(paths)-1-i%len(paths)]
			checkFind(t, path, text, options, want)
			checkFindStream(t, path, text, options, want, everyNth(1+random.IntN(9000), len(text))...)
		}
	}
}

// Nested keys that are mostly refused go through the skips.
func TestLooseNestedKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	list := looseList{fold: format.FoldForms}
	for _, n := range random.Perm(90) {
		if list.keys = append(list.keys, strings.Repeat("fi ", n)+"f"); n%40 == 39 {
			list.keys = append(list.keys, strings.Repeat("fi ", n)+"fi")
		}
	}
	for _, phrases := range [][]string{nil, list.keys[:30]} {
		list.allowed = phrases
		trial := list.trial(t)
		if len(packtest.Tables(trial.paths[0].Pack).Keys.Skips) == 0 {
			t.Fatal("the pack has no skips")
		}
		trial.checkSearches(t, randomText(random, append(slices.Repeat([]string{"ﬁ "}, 40), "fi "), 130)+"f", random)
	}
}

// The links for whole words serve only until an ignored character ends a word.
func TestLooseNestedWords(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	list := looseList{fold: format.FoldAll, ignore: ".", keys: []string{"ab", "ab ab ab"}}
	for _, n := range random.Perm(90) {
		list.keys = append(list.keys, strings.Repeat("ab ", n+1)+"a")
	}
	trial := list.trial(t)
	if tables := packtest.Tables(trial.paths[0].Pack); len(tables.Keys.Skips) == 0 || len(tables.Filter.Links.ShorterWord) == 0 {
		t.Fatal("the pack has no skips, or no links for whole words")
	}
	for _, rare := range []string{"ab ", "a.b ", "aé ", "a\u00adb ", "a "} {
		trial.checkSearches(t, randomText(random, append(slices.Repeat([]string{"ab "}, 40), rare), 130), random)
	}
}

func TestLooseStreamsHoldBackOnlyWhatCanGrow(t *testing.T) {
	path := bestPath(t, looseList{fold: format.FoldAll, keys: []string{"error", "new york"}, allowed: []string{"error-free"}})
	for text, want := range map[string]string{
		"an ÉRROR\n":          "an *\n",
		"an error":            "an ",
		"an error\u200b":      "an ",
		"an error-fr":         "an ",
		"an error-free run\r": "an error-free run\r",
		"in new\n":            "in ",
		"ok\n\u200b":          "ok\n\u200b",
	} {
		var out strings.Builder
		var written string
		if err := path.ReplaceReader(&out, thenWait(text, func() { written = out.String() }), scan.WithText("*")); err != nil || written != want {
			t.Errorf("%q: %q came early (%v), want %q", text, written, err, want)
		}
	}
}

func TestLooseOperationsDoNotAllocate(t *testing.T) {
	long := strings.Repeat("É", 300)
	path := bestPath(t, looseList{fold: format.FoldAll, keys: []string{"cafe", "sex", long}, allowed: []string{"sussex"}})
	text, ids := []byte(strings.Repeat("CAFE\u0301  in Sussex ﬁ ", 500)), make([]int, 3)
	queries := [][]byte{[]byte("Cafe"), []byte("café"), []byte(long)}
	allocations := packtest.Allocations(t, func() {
		found := path.LookupBatch(ids, queries)
		for _, query := range queries {
			_, isKey := path.Lookup(query)
			if _, starts := path.LongestPrefix(query); isKey && starts {
				found++
			}
		}
		for range path.Find(text) {
			found++
		}
		if found != 506 {
			t.Fatalf("found %d", found)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// Case is all that these texts vary in, so a loose pack must find what a case-blind one
// does. They have candidates at nearly every byte, and outlast several rounds.
func TestLooseHostileLists(t *testing.T) {
	if testing.Short() {
		t.Skip("builds large packs")
	}
	for _, hostile := range packtest.HostileLists() {
		if !hostile.Nested && len(hostile.Keys) > 10 {
			continue
		}
		keys, text := hostile.Keys[:min(len(hostile.Keys), 80)], []byte(strings.Repeat(hostile.Text, 12000/len(hostile.Text)+1))
		loose, plain := bestPath(t, looseList{fold: format.FoldCase, keys: keys}), bestPath(t, looseList{mode: format.Unicode, keys: keys})
		for _, options := range looseOptionSets {
			if hostile.Nested && options == scan.Overlapping {
				continue
			}
			want := slices.Collect(plain.Find(text, options))
			checkFind(t, loose, text, options, want)
			checkFindStream(t, loose, text, options, want, everyNth(701, len(text))...)
		}
	}
}

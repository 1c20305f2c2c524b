package scan_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/scan"
)

var looseOptionSets = []scan.FindOption{
	0, scan.WholeWords, scan.Overlapping, scan.WholeWords | scan.Overlapping, scan.FirstListed, scan.WholeWords | scan.FirstListed,
}

// Each alphabet is small, so that its pieces meet in every order.
var looseAlphabets = [][]string{
	{"a", "A", "b", " ", "\n", "\u00a0", "\u3000", "*", "@", "Ａ", "\u200b", "."},
	{"e", "é", "É", "\u0301", "\u0323", "\u0302", "ệ", "\u200d", " ", "*", "´", "ø", "o"},
	{"f", "i", "ﬁ", "ﬃ", "ß", "s", "ẞ", "I", "İ", "ı", "\u0307", "\u0323", " "},
	{"가", "각", "ᄀ", "ᅡ", "ᆨ", "ㄱ", "ㅏ", "㉮", "\u200b", "\u0301", " "},
	{"か", "が", "ｶ", "ﾞ", "カ", "\u3099", "ー", "，", ",", "\ufe0f", "國", "国", "*"},
	{"α", "ᾳ", "\u0345", "\u0301", "ι", "Σ", "ς", "й", "и", "\u0306", "Ё", "е", " "},
	{"ש", "\u05b4", "ك", "\u064e", "क", "\u094d", "ि", "ก", "ำ", "=", "≠", "\u0338", " "},
	{"é", "a", "\xc3", "\xa9", "\xff", "\xe2\x80", "\x8b", "*", "\u200b", "\u0301", "\ufffd", "\U000e0041", "𝐚"},
	{"k", "K", "\u212a", "ⱥ", "Ⱥ", "’", "'", "—", "-", "½", "1", "\u00ad", " "},
}

func randomText(random *rand.Rand, alphabet []string, pieces int) string {
	var text strings.Builder
	for range pieces {
		text.WriteString(alphabet[random.IntN(len(alphabet))])
	}
	return text.String()
}

// fillRandomly gives the list keys and phrases of every alphabet.
func (l *looseList) fillRandomly(random *rand.Rand, phrases int) {
	words := func(count, longest int) (list []string) {
		for _, alphabet := range looseAlphabets {
			for range count {
				word := strings.ToValidUTF8(randomText(random, alphabet, 1+random.IntN(longest)), "")
				// The oracle's word test looks through joiners only outside a match.
				if l.folded(word) != "" && strings.Trim(word, "\u00ad\u200d") == word {
					list = append(list, word)
				}
			}
		}
		return list
	}
	l.keys, l.allowed = words(14, 3), words(phrases, 4)
}

// looseTrial is a list, built and folded.
type looseTrial struct {
	*looseList
	paths                     []findPath
	foldedKeys, foldedPhrases []string
}

func (l *looseList) trial(t *testing.T) *looseTrial {
	t.Helper()
	keys, phrases := l.foldedLists()
	return &looseTrial{l, findPaths(t, l.build(t)), keys, phrases}
}

func (l *looseTrial) checkSearches(t *testing.T, text string, random *rand.Rand) {
	t.Helper()
	cut := l.cut(text)
	all := cut.unshielded(l.foldedKeys, l.foldedPhrases)
	var everywhere []int
	for at := range len(text) {
		everywhere = append(everywhere, at)
	}
	for _, options := range looseOptionSets {
		want := chooseMatches(text, all, options)
		for _, path := range l.paths {
			checkFind(t, path, []byte(text), options, want)
		}
		path := l.paths[random.IntN(len(l.paths))]
		checkFindStream(t, path, []byte(text), options, want, everywhere...)
		checkFindStream(t, path, []byte(text), options, want, random.IntN(len(text)+1))
	}
}

func (l *looseTrial) checkQueries(t *testing.T, query string) {
	t.Helper()
	cut, path, keys := l.cut(query), l.paths[len(l.paths)-1], l.foldedKeys
	var batched [1]int
	path.LookupBatch(batched[:], [][]byte{[]byte(query)})
	if got, _ := path.LookupString(query); got != slices.Index(keys, cut.folded) || batched[0] != got {
		t.Fatalf("Lookup(%+q) = %d and %d in a batch, want %d", query, got, batched[0], slices.Index(keys, cut.folded))
	}
	want := scan.Prefix{Key: -1}
	for _, m := range cut.unshielded(l.foldedKeys, l.foldedPhrases) {
		if m.Start == cut.starts[0] {
			end := streamedMatches([]byte(query), []scan.Match{{Start: m.End, End: m.End}})[0]
			want = scan.Prefix{Key: m.Key, End: m.End, Lines: int(end.Line - 1), Columns: int(end.Column - 1)}
		}
	}
	if got, _ := path.LongestPrefix([]byte(query)); got != want {
		t.Fatalf("LongestPrefix(%+q) = %+v, want %+v", query, got, want)
	}
	var below []string
	for id := range path.KeysWithPrefix([]byte(query)) {
		below = append(below, keys[id])
	}
	others := func(key string) bool { return !strings.HasPrefix(key, cut.folded) }
	if want := slices.DeleteFunc(slices.Sorted(slices.Values(keys)), others); utf8.ValidString(query) && !slices.Equal(below, want) {
		t.Fatalf("KeysWithPrefix(%+q) = %+q, want %+q", query, below, want)
	}
}

// checkTokens folds anew at each token. Allowed phrases shield no tokens.
func (l *looseTrial) checkTokens(t *testing.T, text string) {
	t.Helper()
	var want, got, streamed []scan.Match
	for at := 0; at < len(text); at = want[len(want)-1].End {
		_, size := utf8.DecodeRuneInString(text[at:])
		token, cut := scan.Match{Key: -1, Start: at, End: at + size}, l.cut(text[at:])
		for _, m := range cut.occurrences(l.foldedKeys) {
			if m.Start == 0 {
				token.Key, token.End = m.Key, at+m.End
			}
		}
		want = append(want, token)
	}
	path, places := l.paths[len(l.paths)-1], streamedMatches([]byte(text), want)
	for token := range path.Tokens([]byte(text)) {
		if i := len(got); i < len(places) && (int64(token.Line) != places[i].Line || int64(token.Column) != places[i].Column) {
			t.Fatalf("Tokens(%+q) gave %+v, want the place of %+v", text, token, places[i])
		}
		got = append(got, scan.Match{Key: int(token.Key), Start: token.Start, End: token.End})
	}
	for token, err := range path.TokensReader(iotest.OneByteReader(strings.NewReader(text))) {
		if err != nil {
			t.Fatal(err)
		}
		streamed = append(streamed, scan.Match{Key: int(token.Key), Start: int(token.Start), End: int(token.End)})
	}
	if !slices.Equal(got, want) || !slices.Equal(streamed, want) {
		t.Fatalf("Tokens(%+q) = %v, and from a stream %v, want %v", text, got, streamed, want)
	}
}

func TestLooseMatchingAgreesWithTheOracle(t *testing.T) {
	trials := 8
	if testing.Short() {
		trials = 1
	}
	for name, list := range map[string]looseList{
		"forms":                {fold: format.FoldForms},
		"accents":              {fold: format.FoldAccents},
		"case":                 {fold: format.FoldCase},
		"spaces":               {fold: format.FoldSpaces, mode: format.ASCII},
		"invisible":            {fold: format.FoldInvisible, mode: format.Unicode},
		"forms and case":       {fold: format.FoldForms | format.FoldCase | format.FoldInvisible},
		"loose":                {fold: format.FoldAll},
		"ignore":               {ignore: "* "},
		"everything":           {fold: format.FoldAll, ignore: "*.", equate: "a@国國"},
		"allowed":              {},
		"allowed in each case": {mode: format.Unicode},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(len(name)), 1))
			for _, phrases := range []int{0, 5} {
				list.fillRandomly(random, phrases)
				trial := list.trial(t)
				for _, alphabet := range looseAlphabets {
					for range trials {
						trial.checkSearches(t, randomText(random, alphabet, random.IntN(50)), random)
						trial.checkQueries(t, randomText(random, alphabet, random.IntN(5)))
						trial.checkTokens(t, randomText(random, alphabet, random.IntN(7)))
					}
				}
			}
		})
	}
}

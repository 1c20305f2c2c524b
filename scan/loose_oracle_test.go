package scan_test

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// looseList is a list with its options. As an oracle it folds whole strings with
// x/text, and uses none of a pack's tables.
type looseList struct {
	mode format.Case
	fold format.Fold
	// ignore lists signs that no folding changes. equate is pairs of folded characters.
	ignore, equate string
	keys, allowed  []string
}

func (l *looseList) build(t packtest.T) []byte {
	t.Helper()
	options := builder.Options{Case: l.mode, Fold: l.fold}
	if l.ignore != "" {
		options.Ignore = "[" + regexp.QuoteMeta(l.ignore) + "]"
	}
	b := builder.New(options)
	check := func(err error) {
		if err != nil {
			t.Fatalf("%v", err)
		}
	}
	for pair := range slices.Chunk([]rune(l.equate), 2) {
		check(b.Equate(string(pair)))
	}
	for _, key := range l.keys {
		check(b.Add(key))
	}
	for _, phrase := range l.allowed {
		check(b.Allow(phrase))
	}
	return packtest.Build(t, b)
}

func (l *looseList) has(fold format.Fold) bool { return l.fold&fold != 0 }

// invalidByte stands for one in the oracle's strings.
const invalidByte = '\x01'

var (
	toASCIIPunctuation = strings.NewReplacer("’", "'", "ʼ", "'", "“", `"`, "‐", "-", "—", "-")
	withoutStrokes     = strings.NewReplacer("ø", "o", "Ø", "O", "ł", "l", "đ", "d")
	// Marks of a lower class than the dot do not keep it from its i.
	dottedI       = regexp.MustCompile("i([\u0323\u3099\u05b4\u064e\u094d]*)\u0307")
	accentedBases = regexp.MustCompile(`([\p{Latin}\p{Greek}\p{Cyrillic}א-תء-ي])\pM+`)
	spaceRuns     = regexp.MustCompile(" +")
)

// decomposed does all to a text that needs no context.
func (l *looseList) decomposed(text string) string {
	var out strings.Builder
	for i, r := range text {
		piece := string(r)
		switch _, size := utf8.DecodeRuneInString(text[i:]); {
		case r == utf8.RuneError && size == 1:
			piece = string(invalidByte)
		case l.has(format.FoldInvisible) && strings.ContainsRune("\u00ad\u200b\u200d\ufe0f\ufeff\U000e0041", r):
			piece = ""
		case l.has(format.FoldSpaces) && unicode.IsSpace(r):
			piece = " "
		}
		for range 2 {
			piece = l.caseFolded(l.normalized(piece))
		}
		out.WriteString(piece)
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(l.ignore, r) {
			return -1
		}
		return r
	}, out.String())
}

func (l *looseList) normalized(text string) string {
	if l.has(format.FoldForms) {
		text = toASCIIPunctuation.Replace(norm.NFKD.String(text))
	}
	if l.has(format.FoldAccents) {
		text = withoutStrokes.Replace(norm.NFD.String(text))
	}
	return text
}

func (l *looseList) caseFolded(text string) (folded string) {
	for _, r := range text {
		switch {
		case r == '\u0345' && l.has(format.FoldForms|format.FoldAccents):
			folded += string(r) // until the marks are in order
		case l.has(format.FoldCase):
			folded += strings.ReplaceAll(cases.Fold().String(string(r)), "ı", "i")
		case l.mode == format.Unicode && unicode.SimpleFold(r) != r, l.mode == format.ASCII && r < utf8.RuneSelf:
			folded += string(unicode.ToLower(unicode.ToUpper(r)))
		default:
			folded += string(r)
		}
	}
	return folded
}

// composed finishes what decomposed began.
func (l *looseList) composed(text string) string {
	compose := func(text string) string { return text }
	if l.has(format.FoldForms | format.FoldAccents) {
		compose, text = norm.NFC.String, norm.NFD.String(text)
	}
	if l.has(format.FoldAccents) {
		text = accentedBases.ReplaceAllString(text, "$1")
	}
	if l.has(format.FoldCase) || l.mode == format.Unicode {
		text = strings.ReplaceAll(text, "\u0345", "ι")
	}
	for previous := ""; text != previous; {
		if previous, text = text, compose(text); l.has(format.FoldCase) && l.has(format.FoldForms) {
			text = dottedI.ReplaceAllString(text, "i$1")
		} else if l.has(format.FoldCase) {
			text = strings.ReplaceAll(text, "i\u0307", "i")
		}
	}
	for pair := range slices.Chunk([]rune(l.equate), 2) {
		text = strings.ReplaceAll(text, string(pair[1]), string(pair[0]))
	}
	if l.has(format.FoldSpaces) {
		text = spaceRuns.ReplaceAllString(text, " ")
	}
	return text
}

func (l *looseList) folded(text string) string { return l.composed(l.decomposed(text)) }

// foldedLists returns the folded keys by id, and the folded phrases.
func (l *looseList) foldedLists() (keys, phrases []string) {
	for _, phrase := range l.allowed {
		phrases = append(phrases, l.folded(phrase))
	}
	for _, key := range l.keys {
		if key = l.folded(key); !slices.Contains(keys, key) && !slices.Contains(phrases, key) {
			keys = append(keys, key)
		}
	}
	return keys, phrases
}

// foldedText is a text with the places where it can be cut: those where folding
// what comes before gives the start of the folded whole, and no mark is parted.
type foldedText struct {
	source, folded string
	// starts and ends give, for a length of folded, the last and the first such place.
	starts, ends map[int]int
}

func (l *looseList) cut(text string) foldedText {
	cut := foldedText{text, l.folded(text), map[int]int{}, map[int]int{}}
	whole, length := l.decomposed(text), 0
	for at := 0; ; {
		before := l.composed(whole[:length])
		last, _ := utf8.DecodeLastRuneInString(before)
		next, _ := utf8.DecodeRuneInString(whole[length:])
		partsMark := l.has(format.FoldForms|format.FoldAccents) && unicode.IsMark(next) && before != "" && last > ' ' ||
			l.has(format.FoldCase) && last == 'i' && next == '\u0307'
		if strings.HasPrefix(cut.folded, before) && !partsMark {
			if cut.starts[len(before)] = at; cut.ends[len(before)] == 0 {
				cut.ends[len(before)] = at
			}
		}
		if at == len(text) {
			return cut
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		length, at = length+len(l.decomposed(text[at:at+size])), at+size
	}
}

// occurrences returns those of some folded keys, by start and then by end.
func (c *foldedText) occurrences(keys []string) (all []scan.Match) {
	for from, start := range c.starts {
		for id, key := range keys {
			if end, ok := c.ends[from+len(key)]; ok && strings.HasPrefix(c.folded[from:], key) {
				all = append(all, scan.Match{Key: id, Start: start, End: end})
			}
		}
	}
	slices.SortFunc(all, func(a, b scan.Match) int { return (a.Start-b.Start)*len(c.source) + a.End - b.End })
	return all
}

// unshielded returns every occurrence of a key that no allowed phrase covers.
func (c *foldedText) unshielded(keys, allowed []string) []scan.Match {
	phrases := c.occurrences(allowed)
	return slices.DeleteFunc(c.occurrences(keys), func(m scan.Match) bool {
		return slices.ContainsFunc(phrases, func(phrase scan.Match) bool { return phrase.Start <= m.Start && m.End <= phrase.End })
	})
}

// chooseMatches picks what a search with these options makes of all the occurrences.
func chooseMatches(text string, all []scan.Match, options scan.FindOption) (chosen []scan.Match) {
	joiners := "\u00ad\u200c\u200d\u2060"
	for _, m := range all {
		before, after := strings.TrimRight(text[:m.Start], joiners), strings.TrimLeft(text[m.End:], joiners)
		word := before + text[m.Start:m.End] + after
		last := len(chosen) - 1
		switch {
		case options&scan.WholeWords != 0 && !bruteWholeWord([]byte(word), len(before), len(word)-len(after)):
		case options&scan.Overlapping != 0 || last < 0 || m.Start >= chosen[last].End:
			chosen = append(chosen, m)
		case m.Start == chosen[last].Start && (options&scan.FirstListed == 0 || m.Key < chosen[last].Key):
			chosen[last] = m
		}
	}
	return chosen
}

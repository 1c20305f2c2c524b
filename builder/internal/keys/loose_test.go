package keys

import (
	"compress/bzip2"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/triepack/triepack/format"
)

// unicodeData returns the fields of each line of one of the Unicode Character
// Database's files, if Debian's unicode-data has the version that Go has.
func unicodeData(t *testing.T, name string) (lines [][]string) {
	t.Helper()
	file, err := os.Open("/usr/share/unicode/" + name)
	if err != nil {
		t.Skip("needs Debian's unicode-data")
	}
	defer file.Close()
	var reader io.Reader = file
	if strings.HasSuffix(name, ".bz2") {
		reader = bzip2.NewReader(file)
	}
	data, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	if title, _, _ := strings.Cut(string(data), "\n"); !strings.Contains(title, unicode.Version) {
		t.Skipf("Go has Unicode %s, and the file is %s", unicode.Version, title)
	}
	for line := range strings.Lines(string(data)) {
		line, _, _ = strings.Cut(line, "#")
		if fields := strings.Split(line, ";"); len(fields) > 1 {
			lines = append(lines, fields)
		}
	}
	return lines
}

func codePoints(t *testing.T, field string) (text string) {
	t.Helper()
	for _, digits := range strings.Fields(strings.ReplaceAll(field, "..", " ")) {
		r, err := strconv.ParseInt(digits, 16, 32)
		if err != nil {
			t.Fatal(err)
		}
		text += string(rune(r))
	}
	return text
}

func folder(t *testing.T, folds format.Fold) func(string) string {
	t.Helper()
	fold, err := (&Folding{Folds: folds}).Tables()
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) string { return string(fold.Append(nil, []byte(text))) }
}

func TestTablesHaveOneUnicodeVersion(t *testing.T) {
	if norm.Version != unicode.Version {
		t.Errorf("x/text has Unicode %s, and Go %s", norm.Version, unicode.Version)
	}
}

func TestFormsPassTheNormalizationTest(t *testing.T) {
	forms, withCase, all := folder(t, format.FoldForms), folder(t, format.FoldForms|format.FoldCase), folder(t, format.FoldAll)
	lines := unicodeData(t, "NormalizationTest.txt.bz2")
	if len(lines) < 10000 {
		t.Fatalf("only %d cases", len(lines))
	}
	for _, fields := range lines {
		nfkc := codePoints(t, fields[3])
		want := strings.Map(func(r rune) rune {
			if plain, ok := typographic[r]; ok {
				return plain
			}
			return r
		}, nfkc)
		for _, field := range fields[:5] {
			text := codePoints(t, field)
			if got := forms(text); got != want {
				t.Errorf("forms folds %+q to %+q, want %+q", text, got, want)
			}
			if withCase(text) != withCase(nfkc) || all(text) != all(nfkc) {
				t.Errorf("%+q and %+q fold apart: %+q and %+q, or %+q and %+q", text, nfkc, withCase(text), withCase(nfkc), all(text), all(nfkc))
			}
		}
	}
}

func TestCaseIsFullCaseFolding(t *testing.T) {
	fold, withForms := folder(t, format.FoldCase), folder(t, format.FoldCase|format.FoldForms)
	for _, fields := range unicodeData(t, "CaseFolding.txt") {
		from, to := codePoints(t, fields[0]), codePoints(t, fields[2])
		if fold(from) != fold(to) || withForms(from) != withForms(to) {
			t.Errorf("%+q and %+q fold apart", from, to)
		}
		if status := strings.TrimSpace(fields[1]); (status == "C" || status == "F") && from != "İ" && fold(from) != to {
			t.Errorf("%+q folds to %+q, want %+q", from, fold(from), to)
		}
	}
}

func TestInvisibleIsDefaultIgnorable(t *testing.T) {
	want := map[rune]bool{}
	for _, fields := range unicodeData(t, "DerivedCoreProperties.txt") {
		if strings.TrimSpace(fields[1]) == "Default_Ignorable_Code_Point" {
			ends := []rune(codePoints(t, fields[0]))
			for r := ends[0]; r <= ends[len(ends)-1]; r++ {
				want[r] = true
			}
		}
	}
	fold, err := (&Folding{Folds: format.FoldInvisible}).Tables()
	if err != nil {
		t.Fatal(err)
	}
	for r := range rune(unicode.MaxRune + 1) {
		if got := fold.Loose.Character(r).IsDropped(); got != want[r] {
			t.Errorf("%U: dropped is %v", r, got)
		}
	}
}

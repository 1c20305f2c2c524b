package scan_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// readerFunc is a reader that a test makes up as it goes.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// thenWait gives text in one read, and calls waiting when it is read again.
func thenWait(text string, waiting func()) io.Reader {
	return io.MultiReader(strings.NewReader(text), readerFunc(func([]byte) (int, error) {
		waiting()
		return 0, io.EOF
	}))
}

func TestFindHoldsBackOnlyWhatCanGrow(t *testing.T) {
	data := packtest.List(t, format.Unicode, "error", "error 42", "a\nb", "上海", strings.Repeat("long", 100))
	long := strings.Repeat("long", 60)
	for _, c := range []struct {
		text    string
		options scan.FindOption
		// matches and written are what has come out while the reader waits.
		matches int
		written string
	}{
		{"an error here\n", 0, 1, "an * here\n"},
		{"an ERROR\n", scan.WholeWords, 1, "an *\n"},
		{"an error", 0, 0, "an "},
		{"an error", scan.Overlapping, 1, "an "},
		{"an error 42", 0, 1, "an *"},
		{"an error 42", scan.WholeWords, 0, "an "},
		{"an error 5", 0, 1, "an * 5"},
		{"a terr", 0, 0, "a t"},
		{"a terr", scan.WholeWords, 0, "a terr"},
		{"在上海", scan.WholeWords, 0, "在"},
		{"error a\n", 0, 1, "* "},
		{"error! " + long, 0, 1, "*! "},
		{long + "\n", 0, 0, long + "\n"},
	} {
		for _, path := range findPaths(t, data) {
			matches, early := 0, -1
			for _, err := range path.FindReader(thenWait(c.text, func() { early = matches }), c.options) {
				if err != nil {
					t.Fatal(err)
				}
				matches++
			}
			var out strings.Builder
			var written string
			err := path.ReplaceReader(&out, thenWait(c.text, func() { written = out.String() }), scan.WithText("*"), c.options)
			if early != c.matches || written != c.written || err != nil {
				t.Errorf("%s: %q, %d: %d matches and %q came early (%v), want %d and %q", path.name, c.text, c.options, early, written, err, c.matches, c.written)
			}
		}
	}
}

func TestFindReportsReadErrors(t *testing.T) {
	pack := findPaths(t, packtest.List(t, format.Exact, "key", "secret"))[1]
	broken := errors.New("broken")
	for want, end := range map[error]io.Reader{
		broken:           iotest.ErrReader(broken),
		io.ErrNoProgress: readerFunc(func([]byte) (int, error) { return 0, nil }),
	} {
		var errs []error
		for _, err := range pack.FindReader(io.MultiReader(strings.NewReader("key, secr"), end)) {
			errs = append(errs, err)
		}
		if !slices.Equal(errs, []error{nil, want}) {
			t.Errorf("FindReader yielded %v, want a match and then %v", errs, want)
		}
		var out strings.Builder
		err := pack.ReplaceReader(&out, io.MultiReader(strings.NewReader("key, secr"), end), scan.WithText("*"))
		if !errors.Is(err, want) || out.String() != "*, " {
			t.Errorf("ReplaceReader wrote %q and returned %v", &out, err)
		}
	}
}

func TestFindTakesTextThatComesWithTheEnd(t *testing.T) {
	pack := findPaths(t, packtest.List(t, format.Exact, "key", "keys"))[1]
	var out strings.Builder
	err := pack.ReplaceReader(&out, iotest.DataErrReader(strings.NewReader("a key")), scan.WithText("*"))
	if err != nil || out.String() != "a *" {
		t.Errorf("wrote %q and returned %v", &out, err)
	}
}

func TestFindReaderStopsWithItsCaller(t *testing.T) {
	pack := findPaths(t, packtest.List(t, format.Exact, "key"))[1]
	for m, err := range pack.FindReader(thenWait("key key", func() { t.Error("read on after the loop ended") })) {
		if m.End != 3 || err != nil {
			t.Errorf("got %+v, %v", m, err)
		}
		break
	}
}

// The longest key is more than a stream's buffer, and so is the text.
func TestFindTheLongestKeyInAStream(t *testing.T) {
	key := "<" + strings.Repeat("k", format.MaxKeyBytes-1)
	spelled := "<" + strings.Repeat("\u212a", format.MaxKeyBytes-1)
	text := []byte("x\n" + key[:40000] + spelled + " " + key)
	want := []scan.Match{{Start: 40002, End: 40002 + len(spelled)}, {Start: len(text) - len(key), End: len(text)}}
	paths := findPaths(t, packtest.List(t, format.Unicode, key))
	checkFindStream(t, paths[len(paths)-1], text, 0, want, 7, 50001)
}

func TestFindPassesOverABOM(t *testing.T) {
	text := []byte("\ufeffab\n\ufeffab")
	want := []scan.Match{{Start: 3, End: 5}, {Start: 9, End: 11}}
	for _, path := range findPaths(t, packtest.List(t, format.Exact, "ab")) {
		for cut := range text {
			checkFindStream(t, path, text, scan.WholeWords, want, cut)
		}
	}
}

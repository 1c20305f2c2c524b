package scan_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

func TestReplace(t *testing.T) {
	b := builder.New(builder.Options{Case: format.ASCII})
	if err := errors.Join(b.AddValue("cat", "dog cat"), b.AddValue("um", ""), b.Add("plain"), b.Add("atom")); err != nil {
		t.Fatal(err)
	}
	const text = "\ufeff\xffCAT\xe2\x82 um Plain\r\ncatom\x00"
	for _, c := range []struct {
		with    scan.Replacement
		options scan.FindOption
		want    string
	}{
		{scan.WithValues(), 0, "\ufeff\xffdog cat\xe2\x82  Plain\r\ndog catom\x00"},
		{scan.WithValues(), scan.WholeWords, "\ufeff\xffdog cat\xe2\x82  Plain\r\ncatom\x00"},
		{scan.WithText(""), 0, "\ufeff\xff\xe2\x82  \r\nom\x00"},
		{scan.WithText("#"), scan.Overlapping, "\ufeff\xff#\xe2\x82 # #\r\n#om\x00"},
	} {
		for _, path := range findPaths(t, packtest.Build(t, b)) {
			if got := string(path.Replace([]byte("> "), []byte(text), c.with, c.options)); got != "> "+c.want {
				t.Errorf("%s: Replace gave %q, want %q after the prefix", path.name, got, c.want)
			}
			var out strings.Builder
			if err := path.ReplaceReader(&out, strings.NewReader(text), c.with, c.options); err != nil || out.String() != c.want {
				t.Errorf("%s: ReplaceReader gave %q, %v, want %q", path.name, &out, err, c.want)
			}
		}
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestReplaceReaderReportsWriteErrors(t *testing.T) {
	pack := findPaths(t, packtest.List(t, format.Exact, "a"))[1]
	for want, returned := range map[error]error{io.ErrClosedPipe: io.ErrClosedPipe, io.ErrShortWrite: nil} {
		w := writerFunc(func([]byte) (int, error) { return 0, returned })
		r := thenWait("banana", func() { t.Error("read on after a write failed") })
		if err := pack.ReplaceReader(w, r, scan.WithText("o")); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestReplaceReaderKeepsLittleOutputBack(t *testing.T) {
	pack := findPaths(t, packtest.List(t, format.Exact, "a"))[1]
	largest, total := 0, 0
	w := writerFunc(func(p []byte) (int, error) {
		largest, total = max(largest, len(p)), total+len(p)
		return len(p), nil
	})
	err := pack.ReplaceReader(w, strings.NewReader(strings.Repeat("a", 1000)), scan.WithText(strings.Repeat("b", 1000)))
	if err != nil || total != 1000*1000 || largest > 100_000 {
		t.Errorf("wrote %d bytes, up to %d at once: %v", total, largest, err)
	}
}

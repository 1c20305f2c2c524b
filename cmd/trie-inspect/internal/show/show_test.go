package show

import (
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/cmd/internal/cli"
)

func drawText(t *rapid.T) []byte {
	pieces := []string{"a", `"`, `\`, "\n", "\r", "\t", "\x00", "\x1b", "\x7f", "\u009b", "é", "\u202e", "\u2028", "\ufffd", "😀", "\xff", "\xe4\xb8"}
	return []byte(strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "pieces"), ""))
}

func TestJSONReadsBackToTheSameBytesAndIsSafeToShow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := drawText(t)
		line := StartObject(nil).Text("text", text).Int("n", -1<<40).Optional("value", nil, false).End()
		var got struct {
			Text  string
			Bytes []byte `json:"text_base64"`
			N     int64
			Value *string
		}
		if err := json.Unmarshal(line, &got); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		wantBytes := text
		if utf8.Valid(text) {
			wantBytes = nil
		}
		if got.Text != string([]rune(string(text))) || !bytes.Equal(got.Bytes, wantBytes) || got.N != -1<<40 || got.Value != nil {
			t.Fatalf("%s reads as %+v", line, got)
		}
		if bare := strings.TrimSuffix(string(line), "\n"); cli.Visible(bare) != bare {
			t.Fatalf("%q is not safe to show", line)
		}
	})
}

func TestQuotedTextReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := drawText(t)
		if got, err := strconv.Unquote(Quoted(text)); err != nil || got != string(text) {
			t.Fatalf("%s reads as %q, %v", Quoted(text), got, err)
		}
	})
}

func TestVisibleLinesKeepsOnlyTabsAndLineEnds(t *testing.T) {
	var got strings.Builder
	w := VisibleLines(&got)
	if _, err := io.Copy(w, iotest.OneByteReader(strings.NewReader("é\t\x1b[2J\r\nover\rwrite\xff\n\r"))); err != nil {
		t.Fatal(err)
	}
	w.Close()
	if want := "é\t\\x1b[2J\r\nover\\rwrite\\xff\n\\r"; got.String() != want {
		t.Fatalf("got %q, want %q", got.String(), want)
	}
}

func TestFormats(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{ByteSet(func(b byte) bool { return strings.IndexByte("\t -01abcd", b) >= 0 || b >= 0x80 }), `[\t\x20\-01a-d\x80-\xff]`},
		{Count(1, "key"), "1 key"},
		{Count(1002003, "key"), "1,002,003 keys"},
		{string(Clipped([]byte("привет"), 3)), "при…"},
		{string(Clipped([]byte("при"), 3)), "при"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}

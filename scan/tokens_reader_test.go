package scan_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// streamTokens collects a stream's tokens, and checks each one's text.
func streamTokens(t *testing.T, pack *loader.Pack, text []byte, r io.Reader) (tokens []scan.Token, last error) {
	t.Helper()
	for token, err := range pack.TokensReader(r, scan.ShowSkipped) {
		if err != nil {
			return tokens, err
		}
		if want := text[token.Start:token.End]; !bytes.Equal(token.Text, want) {
			t.Fatalf("the token at %d has the text %q, want %q", token.Start, token.Text, want)
		}
		tokens = append(tokens, scan.Token{
			Kind: token.Kind, Key: token.Key,
			Span:     scan.Span{Start: int(token.Start), End: int(token.End)},
			Position: scan.Position{Line: int32(token.Line), Column: int32(token.Column)},
		})
	}
	return tokens, nil
}

func bestKernel() cpu.Kernel { return slices.Max(cpu.Available()) }

func TestTokenStreamsAgreeWhereverTheyAreCut(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	short := []byte("\ufeffis not é€\xe2\x82 'it''s' $a$ $a $a$ /* /* */ */ 3..9 <=x \"a\\\"\nR\"x(a)x\" \ufeff1e+")
	long := tokenSoup(random, 70000, 200)
	if testing.Short() {
		long = long[:3000]
	}
	for name, data := range tokenPacks(t) {
		t.Run(name, func(t *testing.T) {
			pack := packtest.Open(t, data, bestKernel())
			agree := func(text []byte, r io.Reader) {
				got, err := streamTokens(t, pack, text, r)
				if err != nil {
					t.Fatal(err)
				}
				requireSameTokens(t, text, got, slices.Collect(pack.Tokens(text, scan.ShowSkipped)))
			}
			for cut := range short {
				agree(short, io.MultiReader(bytes.NewReader(short[:cut]), bytes.NewReader(short[cut:])))
			}
			agree(long[:3000], iotest.OneByteReader(bytes.NewReader(long[:3000])))
			agree(long, iotest.DataErrReader(bytes.NewReader(long)))
		})
	}
}

// The token that the error cuts short is unknown, so it must not be yielded.
func TestATokenStreamYieldsSettledTokensAndThenItsError(t *testing.T) {
	pack := packtest.Open(t, tokenPacks(t)["go"], bestKernel())
	text, broken := []byte("if abc"), errors.New("broken")
	for want, r := range map[error]io.Reader{broken: iotest.ErrReader(broken), io.ErrNoProgress: stalledReader{}} {
		tokens, err := streamTokens(t, pack, text, io.MultiReader(bytes.NewReader(text), r))
		if !errors.Is(err, want) || len(tokens) != 2 || tokens[1].End != len("if ") {
			t.Errorf("got %+v and %v, want two tokens and %v", tokens, err, want)
		}
	}
}

type stalledReader struct{}

func (stalledReader) Read([]byte) (int, error) { return 0, nil }

func TestATokenStreamYieldsALineBeforeItReadsOn(t *testing.T) {
	pack := packtest.Open(t, tokenPacks(t)["go"], bestKernel())
	next := strings.NewReader("y\n")
	var got []string
	for token, err := range pack.TokensReader(io.MultiReader(strings.NewReader("x := 1\n"), next)) {
		if err == nil && next.Len() > 0 {
			got = append(got, string(token.Text))
		}
	}
	if want := []string{"x", ":=", "1"}; !slices.Equal(got, want) {
		t.Errorf("before the second read: got %q, want %q", got, want)
	}
}

func TestATokenStreamIsPromptAfterALongToken(t *testing.T) {
	packs, long := tokenPacks(t), strings.Repeat("long", 2000)
	for name, c := range map[string]struct{ pack, text, last string }{
		"a pattern":         {"go", long + " x;", ";"},
		"a line comment":    {"go", "//" + long + "\nx;", ";"},
		"a delimited token": {"go", "/*" + long + "*/x;", ";"},
		"a line's end":      {"python", "'" + long + "'\n", ""},
		"a run of the rest": {"state", `"` + long + `"`, `"`},
		"a here-document":   {"state", "<<A\n" + long + "\nA\n!", "!"},
	} {
		var last scan.StreamToken
		stalls := io.MultiReader(iotest.OneByteReader(strings.NewReader(c.text)), stalledReader{})
		for token, err := range packtest.Open(t, packs[c.pack], bestKernel()).TokensReader(stalls) {
			if err == nil {
				last = token
			}
		}
		if got := c.text[last.Start:last.End]; got != c.last || int(last.End) < len(c.text)-1 {
			t.Errorf("%s: the last token before the stall is %.10q, up to byte %d of %d; want %q", name, got, last.End, len(c.text), c.last)
		}
	}
}

type endlessReader byte

func (b endlessReader) Read(buffer []byte) (int, error) {
	return copy(buffer, bytes.Repeat([]byte{byte(b)}, min(len(buffer), 64<<10))), nil
}

func TestAnEndlessTokenEndsAStreamAtTheLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 64 MiB")
	}
	pack := packtest.Open(t, tokenPacks(t)["go"], bestKernel())
	text := []byte("a\nb /*")
	tokens, err := streamTokens(t, pack, text, io.MultiReader(bytes.NewReader(text), endlessReader('x')))
	if len(tokens) != 4 || !errors.Is(err, scan.ErrTokenTooLong) || !strings.Contains(err.Error(), "line 2, column 3") {
		t.Errorf("got %d tokens and %v, want 4 and the limit at line 2, column 3", len(tokens), err)
	}
}

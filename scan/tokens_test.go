package scan_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

func tokenDialect(t *testing.T, source string) []byte {
	t.Helper()
	b := builder.New(builder.Options{})
	if err := b.AddDialectSource("test.toml", []byte(source)); err != nil {
		t.Fatal(err)
	}
	return packtest.Build(t, b)
}

// tokenPacks returns the built-in dialects, and the one that uses every option.
func tokenPacks(t *testing.T) map[string][]byte {
	t.Helper()
	mini, err := os.ReadFile("../testdata/mini.toml")
	if err != nil {
		t.Fatal(err)
	}
	packs := map[string][]byte{
		"mini":                   tokenDialect(t, string(mini)),
		"mini skipping comments": tokenDialect(t, strings.Replace(string(mini), `skip = ["space"]`, `skip = ["space", "comment"]`, 1)),
		"state":                  tokenDialect(t, stateSource(t)),
		"mini skipping keywords": tokenDialect(t, strings.Replace(string(mini), `skip = ["space"]`, `skip = ["keyword"]`, 1)),
	}
	for _, name := range dialects.Names() {
		if packs[name], err = dialects.Bytes(name); err != nil {
			t.Fatal(err)
		}
	}
	return packs
}

var (
	tamePieces = []string{
		"if", "is", "is not", "func", "SELECT", "x", "name_1", " ", " ", "\t", "\n", "\r\n", "12", "3.5", "(", ")", "<=", "=", ",", ";",
		`"text"`, `"a\"b"`, `"né 語"`, "'c'", "// note é\n", "/* a\nb */", "-- note\n", "{", "}", "true", ":", "\n  ", "\n\t", "ёж",
	}
	wildPieces = []string{
		`"`, "'", "`", `\`, "\\\n", "/*", "*/", "..", "1e", "$a$", `R"x(`, `)x"`, "é", "€", "\u212a", "\xff", "\xe2\x82", "\x00", "\ufeff", "<::", "url(",
		"${", `f"`, `f'{`, `"""`, `r#"`, `"#`, "<<A", "\nA\n", "$(", "<a ", ">", "<script>", "</script>", ".if", "/", "имя", "𝒳", "\u2028", "\xc0\x80",
		strings.Repeat("long", 80), strings.Repeat(" ", 300), strings.Repeat("é", 200),
	}
)

// tokenSoup returns text in which one piece in rarity is likely to upset a lane.
func tokenSoup(random *rand.Rand, length, rarity int) []byte {
	var text []byte
	for len(text) < length {
		pieces := tamePieces
		if random.IntN(rarity) == 0 {
			pieces = wildPieces
		}
		text = append(text, pieces[random.IntN(len(pieces))]...)
	}
	return text[:length]
}

func requireSameTokens(t *testing.T, text []byte, got, want []scan.Token) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("token %d of %d bytes is %+v, want %+v, in %q", i, len(text), got[i], want[i], text[max(want[i].Start-40, 0):min(want[i].End+40, len(text))])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%d tokens in %d bytes, want %d", len(got), len(text), len(want))
	}
}

// edgeLengths lie around the edges of blocks, lanes and chunks.
func edgeLengths() (lengths []int) {
	reach, step := 66, 1
	if testing.Short() {
		reach, step = 2, 17
	}
	for length := 0; length <= 260; length += step {
		lengths = append(lengths, length)
	}
	for _, edge := range []int{1056, 2 * 1056, 8 * 1056} {
		for length := edge - reach; length <= edge+reach; length++ {
			lengths = append(lengths, length)
		}
	}
	return append(lengths, 40000)
}

func TestEveryKernelAgreesWithTheExactLexer(t *testing.T) {
	region := guard.New(t, 40000)
	lengths := edgeLengths()
	for name, data := range tokenPacks(t) {
		exact := packtest.DropLanes(packtest.Open(t, data, cpu.Portable))
		var packs []*loader.Pack
		for _, kernel := range cpu.Available() {
			packs = append(packs, packtest.Open(t, data, kernel))
		}
		packs = append(packs, packtest.DropLanes(packtest.Open(t, data, cpu.Available()[len(packs)-1])))
		random := rand.New(rand.NewPCG(3, uint64(len(name))))
		t.Run(name, func(t *testing.T) {
			var got []scan.Token
			for _, length := range lengths {
				text := tokenSoup(random, length, []int{3, 40, 1000}[random.IntN(3)])
				options := []scan.TokenOption{scan.ShowSkipped}[:random.IntN(2)]
				want := slices.Collect(exact.Tokens(text, options...))
				place := []func([]byte) []byte{region.AtStart, region.AtEnd, region.AtEnd}[random.IntN(3)]
				for _, pack := range packs {
					got = slices.AppendSeq(got[:0], pack.Tokens(place(text), options...))
					requireSameTokens(t, text, got, want)
				}
			}
		})
	}
}

func TestTokensTileTheTextWithPlainlyCountedPositions(t *testing.T) {
	text := append([]byte("\ufeff"), tokenSoup(rand.New(rand.NewPCG(5, 6)), 20000, 30)...)
	for name, data := range tokenPacks(t) {
		t.Run(name, func(t *testing.T) {
			packtest.EachKernel(t, data, func(t *testing.T, pack *loader.Pack) {
				end, line, column := len("\ufeff"), int32(1), int32(1)
				for token := range pack.Tokens(text, scan.ShowSkipped) {
					if token.Start != end || token.End < end || token.Line != line || token.Column != column {
						t.Fatalf("got %+v, want a token at %d, line %d, column %d", token, end, line, column)
					}
					for _, r := range string(text[token.Start:token.End]) {
						if column++; r == '\n' {
							line, column = line+1, 1
						}
					}
					end = token.End
				}
				if end != len(text) {
					t.Errorf("the tokens end at %d of %d", end, len(text))
				}
			})
		})
	}
}

func TestAListTokenizesIntoKeysAndErrors(t *testing.T) {
	pack := packtest.Open(t, packtest.List(t, format.Unicode, "kilo", "é\nab", "k"), cpu.Portable)
	key, _ := pack.KindByName("key")
	want := []scan.Token{
		{Kind: key, Key: 0, Span: scan.Span{Start: 0, End: 6}, Position: scan.Position{Line: 1, Column: 1}},
		{Kind: key, Key: 1, Span: scan.Span{Start: 6, End: 11}, Position: scan.Position{Line: 1, Column: 5}},
		{Kind: scan.ErrorKind, Key: -1, Span: scan.Span{Start: 11, End: 12}, Position: scan.Position{Line: 2, Column: 3}},
		{Kind: key, Key: 2, Span: scan.Span{Start: 12, End: 13}, Position: scan.Position{Line: 2, Column: 4}},
	}
	text := []byte("\u212aILOÉ\nAB\xffk")
	requireSameTokens(t, text, slices.Collect(pack.Tokens(text)), want)
}

func TestTokenizerFillsBuffersOfAnySize(t *testing.T) {
	pack := packtest.Open(t, tokenPacks(t)["go"], cpu.Portable)
	text := tokenSoup(rand.New(rand.NewPCG(7, 8)), 5000, 50)
	want := slices.Collect(pack.Tokens(text))
	tokenizer := pack.NewTokenizer([]byte("dropped by Reset"))
	for _, size := range []int{1, 7, len(want), 5000} {
		tokenizer.Reset(text)
		var got []scan.Token
		for buffer, n := make([]scan.Token, size), size; n == size; {
			n = tokenizer.Fill(buffer)
			got = append(got, buffer[:n]...)
		}
		requireSameTokens(t, text, got, want)
	}
}

func TestTokenizingAllocatesNothing(t *testing.T) {
	text := bytes.Repeat([]byte("if größe := f(`a`); x { return \"é\" } // c\n"), 300)
	packtest.EachKernel(t, tokenPacks(t)["go"], func(t *testing.T, pack *loader.Pack) {
		tokenizer, buffer := pack.NewTokenizer(text), make([]scan.Token, 64)
		batches := func() {
			for tokenizer.Reset(text); tokenizer.Fill(buffer) > 0; {
				_ = pack.KindName(buffer[0].Kind)
			}
		}
		loop := func() {
			for range pack.Tokens(text[:100], scan.ShowSkipped) {
			}
		}
		if perText, perLoop := packtest.Allocations(t, batches), packtest.Allocations(t, loop); perText+perLoop != 0 {
			t.Errorf("%v allocations for a Tokenizer's text, %v for a loop over Tokens", perText, perLoop)
		}
	})
}

package scan_test

import (
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// Each of these texts takes a naive lexer some 10^11 steps, so the test ends only
// if lexing is linear.
func TestHostileTextsAreLexedInLinearTime(t *testing.T) {
	size := 400_000
	if testing.Short() {
		size = 3000
	}
	as := strings.Repeat("a", size)
	cases := map[string]struct {
		rule, text     string
		errors, tokens int
	}{
		"rewind":               {`pattern = 'a*b'`, as, size, 0},
		"rewind, out of step":  {`pattern = '(aaaaaaa)*b'`, as + "b", size % 7, 1},
		"rewind, wide":         {`pattern = '語*b'`, strings.Repeat("語", size/3), size / 3, 0},
		"refused pattern":      {"pattern = 'a+'\nnot_before = 'b'", as + "b", size + 1, 0},
		"refused at the end":   {"pattern = 'a+b?'\nnot_before = 'c'", as + "bcaa", size + 2, 1},
		"refused delimited":    {"open = 'a'\nclose = ']'\nnot_before = 'x'", as + "]xa]", size + 2, 1},
		"long opener, nested":  {"open = '<|a*b'\nclose = '>'\nnested = true", "<" + as + ">", 0, 1},
		"long closer":          {"open = '(a+)b'\nclose = '\\1c'", as + "b" + as + as + "c", 0, 1},
		"long closer, missing": {"open = '(a+)b'\nclose = '\\1c'", as + "b" + as[1:] + "c" + as, 1, 0},
		"long suffix":          {"open = '<'\nclose = '>'\nsuffix = '(<>)*!'", strings.Repeat("<>", size/2), 0, size / 2},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			pack := packtest.Open(t, tokenDialect(t, "name = 'hostile'\n[[rules]]\nkind = 'hit'\n"+c.rule), bestKernel())
			errors, tokens := 0, 0
			for token := range pack.Tokens([]byte(c.text)) {
				if token.Kind == scan.ErrorKind {
					errors++
				} else {
					tokens++
				}
			}
			if errors != c.errors || tokens != c.tokens {
				t.Errorf("got %d errors and %d tokens, want %d and %d", errors, tokens, c.errors, c.tokens)
			}
		})
	}
}

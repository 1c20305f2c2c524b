package scan_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/lextest"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// stateSource returns a small dialect with each kind of state.
func stateSource(t *testing.T) string {
	t.Helper()
	source, err := os.ReadFile("../internal/testkit/robustness/testdata/state.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestTheRulesOfState(t *testing.T) {
	engines := lextest.OpenAll(t, tokenDialect(t, stateSource(t)))
	for name, c := range map[string]struct{ text, want string }{
		"the start of the text":     {"/a/", "regex:/a/"},
		"a kind as previous":        {"a /b/", "name:a mark:/ name:b mark:/"},
		"a spelling as previous":    {"!/b/ /b/", "mark:! mark:/ name:b mark:/ regex:/b/"},
		"trivia is not previous":    {"(a #\n/b/)", "open:( name:a comment:# mark:/ name:b mark:/ close:) newline:"},
		"an end is previous":        {"a\n/b/", "name:a newline: regex:/b/"},
		"an end only after some":    {"if\na\n\n", "word:if name:a newline:"},
		"no lines within a mode":    {"(a\n  b)\n", "open:( name:a name:b close:) newline:"},
		"a pop of the empty stack":  {")a", "close:) name:a newline:"},
		"the rest":                  {`"a é (b) if"`, `quote:" raw:a é  open:( name:b close:) raw: if quote:"`},
		"a tab":                     {"a\n \tb\n        c", "name:a newline: indent: name:b newline: name:c newline: dedent:"},
		"comments indent nothing":   {"a\n  #\nb", "name:a newline: comment:# name:b newline:"},
		"a dedent to no open level": {"a\n  b\n c", "name:a newline: indent: name:b newline: dedent: error: name:c newline:"},
		"the end of the text":       {"a\n (b", "name:a newline: indent: open:( name:b error: newline: dedent:"},
		"two bodies":                {"<<A <<'B' a\nAB\n\tA\nB\r\nb", "heredoc:<<A heredoc:<<'B' name:a newline: body:AB\n\tA\n body:B\r\n name:b newline:"},
		"a body without a last LF":  {"<<A\nA", "heredoc:<<A body:A"},
		"a body that stays open":    {"<<A\nb\n", "heredoc:<<A body:b\n error:"},
		"a body that never starts":  {"<<A", "heredoc:<<A error:"},
	} {
		for _, e := range engines {
			if got := lextest.Brief(c.text, lextest.Tokens(e.Pack, c.text)); got != c.want {
				t.Errorf("%s, %s: got %q, want %q", name, e.Name, got, c.want)
			}
		}
	}
}

func TestATokenPastALimitOfTheStateIsAnError(t *testing.T) {
	var stairs strings.Builder
	for width := range format.MaxIndents + 3 {
		stairs.WriteString(strings.Repeat(" ", width) + "if\n")
	}
	deep, word := format.MaxModeDepth, strings.Repeat("A", format.MaxHeredocWordBytes)
	engines := lextest.OpenAll(t, tokenDialect(t, stateSource(t)))
	for _, c := range []struct {
		text, kind string
		count      int
	}{
		{strings.Repeat("(", deep+2) + strings.Repeat(")", deep), "open", deep},
		{stairs.String(), "indent", format.MaxIndents},
		{strings.Repeat("<<A", format.MaxHeredocs+2) + strings.Repeat("\nA", format.MaxHeredocs), "body", format.MaxHeredocs},
		{"<<" + word + "A <<" + word + "B <<" + word + "\n" + word, "body", 1},
	} {
		for _, e := range engines {
			counts := map[string]int{}
			for _, token := range lextest.Tokens(e.Pack, c.text) {
				counts[token.Kind]++
			}
			if counts[c.kind] != c.count || counts["error"] != 2 {
				t.Errorf("%s: got %v, want %d of %s and 2 errors", e.Name, counts, c.count, c.kind)
			}
		}
	}
}

func checkpoints(lines *scan.LineTokenizer) (all []scan.Checkpoint) {
	for _, more := lines.AppendLine(nil); more; _, more = lines.AppendLine(nil) {
		all = append(all, lines.Checkpoint())
	}
	return all
}

func TestStatesAreEqualJustWhenTheyLexAlike(t *testing.T) {
	pack := packtest.Open(t, tokenDialect(t, stateSource(t)), cpu.Portable)
	stateAfter := func(text string) scan.LexState {
		all := checkpoints(pack.NewLineTokenizer([]byte(text)))
		return all[len(all)-1].State
	}
	var seen []scan.LexState
	for _, alike := range [][]string{
		{"a\n", "(b)\n\n", " a\nb\n", "<<A\nA\nb\n"},
		{" a\n", "a\n b\n  c\n d\n"},
		{"  a\n"},
		{"(a\n", "((b)c #\n"},
		{"(if\n"},
		{"((a\n"},
		{"<<A\n", "<<'A'\n"},
		{"<<B\n"},
	} {
		state := stateAfter(alike[0])
		if slices.Contains(seen, state) {
			t.Errorf("%q has the state of an earlier case", alike[0])
		}
		for _, text := range alike[1:] {
			if stateAfter(text) != state {
				t.Errorf("%q and %q have different states", alike[0], text)
			}
		}
		seen = append(seen, state)
	}
}

func TestResumeRefusesForeignCheckpoints(t *testing.T) {
	packs, text := tokenPacks(t), []byte("(a\nb")
	at := checkpoints(packtest.Open(t, packs["state"], cpu.Portable).NewLineTokenizer(text))[0]
	other := packtest.Open(t, packs["python"], cpu.Portable).NewLineTokenizer(nil)
	for want, from := range map[string]scan.Checkpoint{"another pack": at, "offset 5": {Offset: 5}, "offset -1": {Offset: -1}} {
		if err := other.Resume(text, from); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestTokenizingWithStateAllocatesNothing(t *testing.T) {
	text := []byte(strings.Repeat("a <<A\nb\nA\n  é(\"c\")\n", 300))
	pack := packtest.Open(t, tokenDialect(t, stateSource(t)), bestKernel())
	tokenizer, buffer := pack.NewTokenizer(text), make([]scan.Token, 64)
	allocations := packtest.Allocations(t, func() {
		for tokenizer.Reset(text); tokenizer.Fill(buffer) > 0; {
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations for a text", allocations)
	}
}

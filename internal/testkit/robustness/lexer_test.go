package robustness

import (
	"bytes"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

//go:embed testdata/semicolons.toml
var semicolonsSource []byte

// tokensByLine lexes each line from the checkpoint before it.
func (e *exercise) tokensByLine() {
	var tokens []scan.Token
	lines := e.pack.NewLineTokenizer(e.text)
	for more := true; more; {
		if err := lines.Resume(e.text, lines.Checkpoint()); err != nil {
			failf("Resume: %v", err)
		}
		tokens, more = lines.AppendLine(tokens)
	}
	e.checkTokens(tokens)
	if e.sound && !slices.Equal(tokens, slices.Collect(e.pack.Tokens(e.text))) {
		failf("Verify passed, but Tokens and a LineTokenizer differ; that gives %v", tokens)
	}
}

// stateRecipes has a dialect for each pass over the lanes' tokens.
func stateRecipes() []recipe {
	without := func(pattern string) []byte { return regexp.MustCompile(pattern).ReplaceAll(stateSource, nil) }
	// The text has no here-document, which would keep it off the lanes.
	const text = "if é:\n  a(b\n/ c) # d\n\t/e/ \"f (g \"é\") h\" !\n\n i éé\n)j\n"
	recipeOf := func(name string, source []byte) recipe {
		return recipe{name: name, options: narrow(format.Exact), dialect: source, text: text}
	}
	return []recipe{
		recipeOf("modes and lines", stateSource),
		recipeOf("modes", without(`\[lines\](\n.+)*`)),
		recipeOf("an end to each line", without(`(?m)^(not_)?after = .*`)),
		recipeOf("semicolons", semicolonsSource),
	}
}

// A flipped bit is most often refused, or never read. Swapped entries are all in
// range, so the pack loads, and with many swaps every text meets some.
func TestShuffledStateTablesAreHarmless(t *testing.T) {
	for _, r := range stateRecipes() {
		t.Run(r.name, func(t *testing.T) {
			good, err := r.build()
			if err != nil {
				t.Fatal(err)
			}
			_, fields := section.Salvage(good)
			fields = slices.DeleteFunc(fields, func(f flat.Field) bool {
				return f.Count < 2 || f.Section != "lanes" && f.Section != "lexer.stateful"
			})
			// So long a text is cut into lanes.
			text, rig, opened := []byte(strings.Repeat(r.text, 50)), newRig(t), 0
			trials := choose(sample{data: good}, 1<<30, 60)
			for _, seed := range trials {
				data := bytes.Clone(good)
				shuffle(rand.New(rand.NewPCG(uint64(seed), 0)), data, fields)
				section.Seal(data)
				if pack, err := loader.FromBytes(rig.pack.AtEnd(data)); err == nil {
					opened++
					if err := rig.lex(pack, text); err != nil {
						t.Fatalf("seed %d: %v", seed, err)
					}
				}
			}
			if opened < len(trials)/2 {
				t.Errorf("only %d of %d packs loaded", opened, len(trials))
			}
		})
	}
}

// shuffle swaps up to an eighth of the entries, in each of a few vectors.
func shuffle(random *rand.Rand, data []byte, fields []flat.Field) {
	for range 1 + random.IntN(4) {
		f := fields[random.IntN(len(fields))]
		size := f.Size / f.Count
		for range 1 + random.IntN(1+f.Count/8) {
			a, b := f.Offset+size*random.IntN(f.Count), f.Offset+size*random.IntN(f.Count)
			for i := range size {
				data[a+i], data[b+i] = data[b+i], data[a+i]
			}
		}
	}
}

// lex runs each form of Tokens on each kernel, and reports any panic or fault.
func (r *rig) lex(pack *loader.Pack, text []byte) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v\n%s", cause, debug.Stack())
		}
	}()
	e := exercise{rig: r, pack: pack.Pack, text: r.text.AtEnd(text)}
	for _, kernel := range cpu.Available() {
		packtest.Tables(pack).UseKernel(kernel)
		e.checkTokens(slices.Collect(pack.Tokens(e.text)))
	}
	e.tokens(scan.ShowSkipped)
	e.tokensByLine()
	return nil
}

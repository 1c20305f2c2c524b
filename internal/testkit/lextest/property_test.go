package lextest_test

import (
	"errors"
	"flag"
	"log"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/testkit/lextest"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// TestMain fixes the seed. To explore, pass -rapid.seed=0 and a larger -rapid.checks.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func TestRandomDialectsAgreeWithTheOracle(t *testing.T) { checkRandomDialects(t, drawDialect) }

func TestRandomDialectsWithStateAgreeWithTheOracle(t *testing.T) {
	checkRandomDialects(t, drawDialectWithState)
}

func checkRandomDialects(t *testing.T, draw func(*rapid.T) (builder.Dialect, []string)) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		d, pieces := draw(t)
		data, losers := buildWithoutLosers(t, &d)
		engines := lextest.OpenAll(t, data)
		oracle := lextest.NewOracle(d)
		for range 3 {
			checkText(t, engines, oracle, drawText(t, pieces))
		}
		for _, i := range losers {
			if oracle.Wins[i] > 0 {
				t.Fatalf("the builder says that rule %d can never win, but it did", i+1)
			}
		}
	})
}

var (
	neverWins = regexp.MustCompile(`rule (\d+) .*can never win`)
	// Mistakes that the generator can't cheaply avoid.
	unavoidable = regexp.MustCompile(`rule (\d+) .*(splits in two|must not match the empty text|past the limit)`)
)

// buildWithoutLosers builds a dialect. A rule that can never win is left out of the pack but stays
// in d, so that the oracle tests that verdict. Other rules that are refused are taken out of both.
func buildWithoutLosers(t *rapid.T, d *builder.Dialect) (data []byte, losers []int) {
	for {
		packed, kept := withoutRules(*d, losers)
		b := builder.New(builder.Options{})
		err := b.AddDialect(packed)
		if err == nil {
			t.Logf("dialect: %#v", *d)
			return packtest.Build(t, b), losers
		}
		if i, ok := ruleIn(unavoidable, err); ok {
			*d, _ = withoutRules(*d, kept[i:i+1])
			losers = nil
		} else if i, ok := ruleIn(neverWins, err); ok {
			losers = append(losers, kept[i])
		} else {
			t.Fatalf("%#v: %v", packed, err)
		}
	}
}

func ruleIn(message *regexp.Regexp, err error) (index int, found bool) {
	match := message.FindStringSubmatch(err.Error())
	if match == nil {
		return 0, false
	}
	number, _ := strconv.Atoi(match[1])
	return number - 1, true
}

// withoutRules returns the rest of a dialect, and the old index of each rule that is left.
func withoutRules(d builder.Dialect, dropped []int) (rest builder.Dialect, kept []int) {
	rest, rest.Rules = d, nil
	for i, r := range d.Rules {
		if slices.Contains(dropped, i) {
			// The rest of the dialect may name its kind.
			rest.Literals = append(slices.Clip(rest.Literals), builder.Literals{Kind: r.Kind})
		} else {
			rest.Rules, kept = append(rest.Rules, r), append(kept, i)
		}
	}
	return rest, kept
}

func checkText(t *rapid.T, engines lextest.Engines, oracle *lextest.Oracle, text string) {
	all := oracle.Tokens(text)
	reads := rapid.SliceOfN(rapid.SampledFrom([]int{1, 2, 3, 7, 64, 1000, 1 << 20}), 1, 4).Draw(t, "reads")
	for _, err := range []error{
		engines.Agree(text, all, scan.ShowSkipped),
		engines.Agree(text, oracle.Unskipped(all)),
		engines.AgreeOnStream(text, reads, oracle.Unskipped(all)),
		engines[0].Prompt(text[:len(text)*2/3], reads),
		engines[0].AgreeByLines(text, all),
	} {
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
	}
}

// punctuation holds what starts, ends or changes a token in some shipped dialect.
var punctuation = strings.Fields(`" ' '' \ /* */ // -- - + . .. 0 1 0x e E p i _ $ $a$ R"a( )a" u8 U& b < <: :: : @ % # ; ( ) url( \75 \u00e9 = * / ! ~ h
	{ } [ ] ${ f" f' """ r#" "# <<A <<-'A' A $( $(( )) <a > </a> <script> </script <!-- --> .if`)

func TestShippedDialectsAgreeWithTheOracle(t *testing.T) {
	for _, name := range dialects.Names() {
		t.Run(name, func(t *testing.T) {
			d, data := shipped(t, name)
			engines, oracle := lextest.OpenAll(t, data), lextest.NewOracle(d)
			pieces := append(slices.Clone(punctuation), "`", "\\\r\n", "\t", "\n  ", "\nA\n")
			for _, literals := range d.Literals {
				pieces = append(pieces, literals.Spellings[:min(len(literals.Spellings), 5)]...)
			}
			rapid.Check(t, func(t *rapid.T) { checkText(t, engines, oracle, drawText(t, pieces)) })
		})
	}
}

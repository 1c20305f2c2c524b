package packtest

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/triepack/triepack/format"
)

// HostileList is a list, and a text whose repeats make some way of searching slow.
type HostileList struct {
	Name string
	Case format.Case
	Keys []string
	Text string
	// Nested is set if hundreds of keys can match at one start.
	Nested bool
}

// HostileLists returns the worst inputs that are known, each for a reason of its own.
func HostileLists() []HostileList {
	repeats := func(before, unit, after string, count int) (keys []string) {
		for n := 1; n <= count; n++ {
			keys = append(keys, before+strings.Repeat(unit, n)+after)
		}
		return keys
	}
	run := strings.Repeat("a", 9999)
	random, coins := rand.New(rand.NewPCG(1, 1)), make([]byte, 20_000)
	for i := range coins {
		coins[i] = "ab"[random.IntN(2)]
	}
	var slicesOfCoins []string
	for at := range 300 {
		slicesOfCoins = append(slicesOfCoins, string(coins[at:at+300])+"c")
	}
	longestFirst := repeats("", "a", "", 300)
	slices.Reverse(longestFirst)
	return []HostileList{
		// A walk from each start reads far, and fails.
		{Name: "one-long-key", Keys: []string{run + "b"}, Text: "a"},
		{Name: "nested-keys", Keys: repeats("", "a", "b", 1000), Text: "a"},
		// A forward automaton reads far past each match, and starts again.
		{Name: "dot-dot-slash", Keys: append([]string{"/"}, repeats("", "../", "etc", 1000)...), Text: "../"},
		// The backward automaton stays deep, so no lane's guess is right.
		{Name: "long-key-reversed", Keys: []string{"b" + run, "aaaaaaac"}, Text: "a"},
		{Name: "shifted-keys", Keys: slicesOfCoins, Text: string(coins[:600])},
		// One byte ends a thousand walks, or takes a thousand failure links.
		{Name: "long-failures", Keys: slices.Concat(repeats("", "a", "b", 1000), repeats("b", "a", "", 1000), WideKeys()), Text: run[:999] + "c"},
		// Each start has a long chain of shorter keys.
		{Name: "nested-matches", Keys: repeats("", "a", "", 300), Text: "a", Nested: true},
		{Name: "longest-listed-first", Keys: longestFirst, Text: "a", Nested: true},
		{Name: "no-whole-word", Keys: repeats("", "ab ", "a", 300), Text: "ab ", Nested: true},
		// Every character folds, or changes its length.
		{Name: "capitals", Case: format.Unicode, Keys: repeats("", "я", "ю", 300), Text: "Я"},
		{Name: "kelvin-signs", Case: format.Unicode, Keys: repeats("", "k", "b", 300), Text: "\u212akK"},
		// The keys do not overlap, but every position passes the prefilter.
		{Name: "one-byte-run", Keys: []string{"-----", "zebra"}, Text: "-"},
		{Name: "false-capitals", Case: format.ASCII, Keys: append(numbered("key%d"), "@@@@@"), Text: "`"},
		// No branch on the text can be foreseen.
		{Name: "coin-tosses", Keys: []string{"a", "ab", "abb", "bab", "bbba", "aabab"}, Text: string(coins)},
	}
}

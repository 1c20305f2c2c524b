package scan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func TestLookupStrategies(t *testing.T) {
	for _, strategy := range packtest.Strategies() {
		t.Run(strategy.Name, func(t *testing.T) {
			keys := strategy.Keys
			if testing.Short() {
				keys = keys[:min(len(keys), 2)]
			}
			texts := slices.Concat(strategy.Keys, nearMissesOfAll(keys[:min(len(keys), 8)]))
			eachLookupCase(t, func(t *testing.T, mode format.Case) {
				checkLookups(t, mode, strategy.Keys, texts)
			})
		})
	}
}

func TestLookupEverySmallSize(t *testing.T) {
	for size := range 65 {
		if testing.Short() && size > 2 && size != 64 {
			continue
		}
		keys := make([]string, size)
		for i := range keys {
			keys[i] = fmt.Sprintf("%s%x", strings.Repeat("k", i%5*i%4*11), i)
		}
		texts := slices.Concat([]string{"", "k", "0"}, keys, nearMissesOfAll(keys[max(size-3, 0):]))
		checkLookups(t, format.Case(size%3), keys, texts)
	}
}

// Runs of one byte have the same words at every length, so only the length
// tells them apart.
func TestLookupRunsOfOneByte(t *testing.T) {
	for _, b := range []string{"a", "\x00"} {
		var keys, texts []string
		for n := range 70 {
			if texts = append(texts, strings.Repeat(b, n)); n%3 != 0 {
				keys = append(keys, texts[n])
			}
		}
		eachLookupCase(t, func(t *testing.T, mode format.Case) { checkLookups(t, mode, keys, texts) })
	}
}

func lookupKeysOfEachLength(longest int) (keys []string) {
	const text = "@az[`{09\x00_bcdefghijklmnopqrstuvwxy!#$%&()*+,-./12345678:;<=>?]^|}~"
	for n := 1; n <= longest; n++ {
		keys = append(keys, text[:n])
	}
	return keys
}

func TestLookupNearMissesAtEachLength(t *testing.T) {
	keys := append(lookupKeysOfEachLength(50), strings.Repeat("0123456789", 10))
	if testing.Short() {
		keys = keys[:17]
	}
	eachLookupCase(t, func(t *testing.T, mode format.Case) { checkLookups(t, mode, keys, nearMissesOfAll(keys)) })
}

func TestLookupLongestKeys(t *testing.T) {
	if testing.Short() {
		t.Skip("reads tens of megabytes")
	}
	plain := strings.Repeat("a", format.MaxKeyBytes)
	keys := []string{plain, plain[1:] + "b", plain[:40_000] + "b" + plain[40_001:], plain[1:]}
	texts := append(slices.Clone(keys), plain+"a", plain[2:], strings.ToUpper(keys[1]))
	for _, at := range []int{0, 7, 39_999, 40_001, len(plain) - 17, len(plain) - 2} {
		texts = append(texts, plain[:at]+"b"+plain[at+1:])
	}
	eachLookupCase(t, func(t *testing.T, mode format.Case) { checkLookups(t, mode, keys, texts) })
}

func TestLookupFoldsAcrossLengths(t *testing.T) {
	// The Kelvin sign and the long s fold to ASCII, and U+023A to a longer character.
	spellings := []string{"k", "K", "\u212a", "s", "ſ", "Ⱥ", "ⱥ", "Σ", "ς", "é", "É", "ß", "ẞ", "[", "{", "@", "`", "\xc3"}
	var keys, texts []string
	for _, count := range []int{1, 2, 5, 7, 15, 16, 31, 33, 43, 64, 65, 129} {
		for i, spelling := range spellings {
			text := strings.Repeat(spelling, count)
			if texts = append(texts, text, text+"k", "K"+text); i%3 != 2 {
				keys = append(keys, text)
			}
		}
	}
	eachLookupCase(t, func(t *testing.T, mode format.Case) { checkLookups(t, mode, keys, texts) })
}

func TestLookupInALargeSet(t *testing.T) {
	if testing.Short() {
		t.Skip("builds 30,000 keys three times")
	}
	keys := append(packtest.ManyKeys(), lookupKeysOfEachLength(40)...)
	keys = append(keys, "straße", strings.Repeat("é", 5000))
	texts := slices.Concat(keys[:3000], nearMissesOfAll(keys[len(keys)-42:len(keys)-1]), []string{"STRAẞE", strings.Repeat("É", 5000)})
	eachLookupCase(t, func(t *testing.T, mode format.Case) {
		if pack := checkLookups(t, mode, keys, texts); !packtest.Tables(pack).Hash.OnlyPilots() {
			t.Error("the keys are not all in the pilot table")
		}
	})
}

// Few letters and lengths make for prefixes, near misses and hard groups.
func TestLookupRandomSets(t *testing.T) {
	rounds := 300
	if testing.Short() {
		rounds = 10
	}
	for seed := range rounds {
		random := rand.New(rand.NewPCG(uint64(seed), 4))
		letters := []rune("abAB\n\x00ſsÉé<")[:2+random.IntN(10)]
		base := slices.Repeat([]rune{'a'}, []int{2, 5, 14, 30, 40, 150}[random.IntN(6)])
		texts := make([]string, 2+random.IntN(80))
		for i := range texts {
			text := slices.Clone(base[random.IntN(2):])
			for range 1 + random.IntN(4) {
				text[random.IntN(len(text))] = letters[random.IntN(len(letters))]
			}
			texts[i] = string(text)
		}
		checkLookups(t, format.Case(seed%3), texts[:len(texts)/2], texts)
	}
}

// eachLookupPack runs a test on packs that between them take every path.
func eachLookupPack(t *testing.T, keys []string, test func(*testing.T, *loader.Pack)) {
	eachLookupCase(t, func(t *testing.T, mode format.Case) {
		packtest.EachKernel(t, packtest.List(t, mode, keys...), test)
		if !testing.Short() && mode != format.ASCII {
			test(t, packtest.Open(t, packtest.List(t, mode, slices.Concat(keys, packtest.ManyKeys())...), cpu.Portable))
		}
	})
}

func TestLookupStaysInsideTheText(t *testing.T) {
	keys, region := lookupKeysOfEachLength(60), guard.New(t, 64)
	eachLookupPack(t, keys, func(t *testing.T, pack *loader.Pack) {
		for id, key := range append(slices.Clone(keys), "") {
			if key == "" {
				id = -1
			}
			for _, place := range []func([]byte) []byte{region.AtStart, region.AtEnd} {
				text, ids := place([]byte(key)), make([]int, 20)
				checkOneLookup(t, pack, text, id)
				if pack.LookupBatch(ids, slices.Repeat([][]byte{text}, len(ids))); ids[0] != id {
					t.Fatalf("LookupBatch gives %d for %q, want %d", ids[0], text, id)
				}
			}
		}
	})
}

func TestLookupAllocatesNothing(t *testing.T) {
	keys := append(lookupKeysOfEachLength(40), strings.Repeat("Ⱥ", 32), strings.Repeat("É", 5000))
	var texts [][]byte
	for _, key := range keys {
		texts = append(texts, []byte(key))
	}
	ids := make([]int, len(texts))
	eachLookupPack(t, keys, func(t *testing.T, pack *loader.Pack) {
		allocations := packtest.Allocations(t, func() {
			for i, key := range keys {
				var onStack [16]byte
				pack.Lookup(onStack[:copy(onStack[:], key)])
				pack.Lookup(texts[i])
				pack.LookupString(key)
			}
			pack.LookupBatch(ids, texts)
		})
		if allocations != 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
}

func TestLookupBatchWritesOnlyItsIDs(t *testing.T) {
	packtest.EachKernel(t, packtest.List(t, format.Exact, "zero", "one"), func(t *testing.T, pack *loader.Pack) {
		for _, n := range []int{0, 1, 255, 256, 257, 513} {
			for text, id := range map[string]int{"one": 1, "": -1} {
				ids := slices.Repeat([]int{7}, n+1)
				pack.LookupBatch(ids, slices.Repeat([][]byte{[]byte(text)}, n))
				if want := append(slices.Repeat([]int{id}, n), 7); !slices.Equal(ids, want) {
					t.Fatalf("%d times %q gives %v", n, text, ids)
				}
			}
		}
		defer func() {
			if message := fmt.Sprint(recover()); !strings.Contains(message, "as many ids") {
				t.Errorf("too few ids: recovered %q", message)
			}
		}()
		pack.LookupBatch(make([]int, 1, 2), make([][]byte, 2))
	})
}

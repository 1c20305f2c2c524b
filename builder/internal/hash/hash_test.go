package hash

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

func packOf(tb testing.TB, spellings []string) *section.Pack {
	tb.Helper()
	pack := new(section.Pack)
	pack.Keys = keys.Keys{Folded: keys.StringsOf(spellings...), Longest: math.MaxUint16}
	var err error
	if pack.Hash, err = Build(&pack.Keys.Folded); err != nil {
		tb.Fatal(err)
	}
	return pack
}

func numbered(layout string, count int) []string {
	keys := make([]string, count)
	for i := range keys {
		keys[i] = fmt.Sprintf(layout, i)
	}
	return keys
}

// Counters are the regular input on which a weak hash fails. The sizes fill a
// inline table to the last slot, and stand on both sides of each limit.
func TestCountersBuildAlikeAndAreFound(t *testing.T) {
	sizes := []int{256, 1024, maxPlannedKeys, maxPlannedKeys + 1, maxInlineSet, maxInlineSet + 1}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for _, layout := range []string{"%d", "%015d", "%031x", "%-40d"} {
		for _, size := range sizes {
			keys := numbered(layout, size)
			pack := packOf(t, keys)
			for id, key := range keys {
				if got, _ := pack.LookupFolded([]byte(key)); got != id {
					t.Fatalf("%d keys: %q has id %d, want %d", size, key, got, id)
				}
			}
			if size <= maxPlannedKeys && !reflect.DeepEqual(pack.Hash, packOf(t, keys).Hash) {
				t.Errorf("%d keys like %q: two builds differ", size, keys[0])
			}
		}
	}
}

func TestEqualKeysEndTheSearch(t *testing.T) {
	for _, key := range []string{"a", strings.Repeat("a", 20), strings.Repeat("a", 200)} {
		keys := keys.StringsOf(key, key)
		if _, err := Build(&keys); err == nil {
			t.Errorf("%q twice: no error", key)
		}
	}
}

func TestKillerPairGoesFirst(t *testing.T) {
	modulus := func(slots uint32) *hash.Plan {
		return &hash.Plan{Slots: slots, Multiplier: hash.ModuloMultiplier(slots)}
	}
	s := newSieve([]uint64{0, 1, 2, 3, 4, 5, 66}, 16)
	if s.separates(modulus(16)) || !slices.Equal(s.values, []uint64{2, 66, 0, 1, 3, 4, 5}) {
		t.Fatalf("after 2 and 66 collide the order is %v", s.values)
	}
	// The same pair sinks this one, before any other value takes a slot.
	if s.separates(modulus(8)) || slices.IndexFunc(s.marks, func(m mark) bool { return m.round == s.round }) != 2 {
		t.Errorf("the marks are %v", s.marks)
	}
	if !s.separates(modulus(10)) {
		t.Error("modulo 10 separates the values")
	}
}

func TestFormulaIsATrueModuloOfNarrowWindows(t *testing.T) {
	for slots := uint32(1); slots < 7000; slots += 1 + slots/8 {
		plan := hash.Plan{Slots: slots, Multiplier: hash.ModuloMultiplier(slots)}
		for _, value := range []uint32{0, slots - 1, slots, 0xffff, 0x7a7a7a7a, math.MaxUint32} {
			if got := plan.Slot(uint64(value)); got != value%slots {
				t.Fatalf("%d mod %d gives %d", value, slots, got)
			}
		}
	}
}

// BenchmarkStrategies gives the figures behind cost.go: one set of keys by a
// window hash, by a split and a hash, and by the pilot table.
func BenchmarkStrategies(b *testing.B) {
	for _, length := range []int{32, 64, 256} {
		random := rand.New(rand.NewPCG(1, 1))
		all := numbered(fmt.Sprintf("%%0%dx", length), 32)
		keys, ids := make(group, 16), make([]uint32, 16)
		for id := range keys {
			keys[id], ids[id] = member{uint32(id), []byte(all[id])}, uint32(id)
		}
		queries := make([][]byte, 1<<16)
		for i := range queries {
			queries[i] = []byte(all[random.IntN(len(all))])
		}
		table, split, pilot := packOf(b, all[:16]), packOf(b, all[:16]), packOf(b, all[:16])
		split.Hash, pilot.Hash = hash.Hash{}, hash.Hash{}
		split.Hash.Groups = attach(&split.Hash, nil, length, splitGroup(keys, keys.varyingOffsets(length), math.MaxInt))
		var err error
		if pilot.Hash.Other, err = buildPilotTable(&pilot.Keys.Folded, ids, newSeedSource(&pilot.Keys.Folded)); err != nil {
			b.Fatal(err)
		}
		for i, pack := range []*section.Pack{table, split, pilot} {
			b.Run(fmt.Sprintf("%d/%s", length, []string{"hash", "split", "pilot"}[i]), func(b *testing.B) {
				for i := range b.N {
					pack.LookupFolded(queries[i%len(queries)])
				}
			})
		}
	}
}

package validate_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/validate"
)

// craftHash changes the hash of a copy of data in place, and repairs the checksum.
func craftHash(t *testing.T, data []byte, change func(*section.Pack)) []byte {
	t.Helper()
	data = flat.Aligned(bytes.Clone(data))
	pack, err := section.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	change(pack)
	section.Seal(data)
	return data
}

func shortenHashVector[T comparable](pack *section.Pack, vector []T) {
	pack.Bytes[flat.OffsetOf(pack.Bytes, vector, 0)-4]--
}

func TestHashFaults(t *testing.T) {
	const byCheck, byVerify = true, false
	for _, c := range []struct {
		strategy, section string
		unsafe            bool
		change            func(*section.Pack, *hash.Hash)
	}{
		{"short-inline", "short_keys.pilots", byCheck, func(p *section.Pack, h *hash.Hash) { shortenHashVector(p, h.Short.Pilots) }},
		{"short-inline", "short_keys.blocks", byCheck, func(p *section.Pack, h *hash.Hash) { shortenHashVector(p, h.Short.Blocks) }},
		{"short-inline", "short_keys.ids", byCheck, func(p *section.Pack, h *hash.Hash) { shortenHashVector(p, h.Short.IDs) }},
		{"short-inline", "short_keys.ids", byCheck, func(p *section.Pack, h *hash.Hash) { h.Short.IDs[0] = uint16(p.Keys.Len()) }},
		{"short-inline", "short_keys.blocks", byVerify, func(_ *section.Pack, h *hash.Hash) { h.Short.Blocks[0].Head++ }},
		{"medium-inline", "medium_keys.fronts", byCheck, func(p *section.Pack, h *hash.Hash) { shortenHashVector(p, h.Medium.Fronts) }},
		{"medium-inline", "medium_keys.blocks", byVerify, func(_ *section.Pack, h *hash.Hash) { clear(h.Medium.Fronts) }},
		{"pilot", "", byVerify, func(_ *section.Pack, h *hash.Hash) { clear(h.Other.Pilots) }},
		{"split", "groups", byCheck, func(_ *section.Pack, h *hash.Hash) { h.Groups[100]++ }},
		{"split", "plans", byCheck, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].First = 0 }},
		{"split", "plans", byCheck, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].Window.Offset = 100 }},
		{"modulo", "plans", byCheck, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].Slots++ }},
		{"modulo", "plans", byCheck, func(_ *section.Pack, h *hash.Hash) { h.Entries[0].ID = 3 }},
		{"modulo", "plans", byVerify, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].CompareTo-- }},
		{"identity", "plans", byVerify, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].CompareTo-- }},
		{"identity-proves-end", "plans", byVerify, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].Span++ }},
		{"multiply-table", "plans", byCheck, func(_ *section.Pack, h *hash.Hash) { h.Indexes[0] = 255 }},
		{"choice-scan", "plans", byVerify, func(_ *section.Pack, h *hash.Hash) { slices.Reverse(h.Entries) }},
		{"choice-scan", "plans", byVerify, func(_ *section.Pack, h *hash.Hash) { h.Entries[0].Delta++ }},
		{"choice-hash", "choices", byVerify, func(_ *section.Pack, h *hash.Hash) { h.Plans[0].Multiplier = 0 }},
	} {
		all := packtest.Strategies()
		keys := all[slices.IndexFunc(all, func(s packtest.Strategy) bool { return s.Name == c.strategy })].Keys
		data := craftHash(t, packtest.List(t, format.Exact, keys...), func(p *section.Pack) { c.change(p, &p.Hash) })
		_, checked := validate.Check(data)
		var fault *format.Error
		section := strings.TrimSuffix("hash."+c.section, ".")
		if err := validate.Verify(data); (checked != nil) != c.unsafe || !errors.As(err, &fault) || fault.Section != section || fault.Offset == 0 {
			t.Errorf("%s, %s: Check gives %v and Verify %v", c.strategy, section, checked, err)
		}
	}
}

// Whatever Check lets through stays in bounds, and whatever Verify lets through
// gives the right answers.
func TestHashWithAnyByteChanged(t *testing.T) {
	if testing.Short() {
		t.Skip("loads thousands of packs")
	}
	for _, strategy := range packtest.Strategies() {
		good := packtest.List(t, format.Exact, strategy.Keys...)
		texts := [][]byte{nil}
		for _, key := range strategy.Keys[:min(len(strategy.Keys), 6)] {
			texts = append(texts, []byte(key), []byte(key[1:]), []byte("\x7f"+key[1:]), []byte(key[:len(key)-1]+"\x7f"))
		}
		_, fields := section.Salvage(good)
		for _, field := range fields {
			for at := field.Offset - 4; strings.HasPrefix(field.Section, "hash") && at < field.Offset+min(field.Size, 64); at++ {
				for _, mask := range []byte{1, 0xf0} {
					useCraftedHash(t, craftHash(t, good, func(p *section.Pack) { p.Bytes[at] ^= mask }), strategy.Keys, texts)
				}
			}
		}
	}
}

func useCraftedHash(t *testing.T, data []byte, keys []string, texts [][]byte) {
	proof, err := validate.Check(data)
	if err != nil {
		return
	}
	pack, sound := handle.Proof(proof).Tables(), sync.OnceValue(func() bool { return validate.Verify(data) == nil })
	for _, text := range texts {
		id, ok := pack.Lookup(text)
		if id < -1 || id >= len(keys) || ok != (id >= 0) || id != slices.Index(keys, string(text)) && sound() {
			t.Fatalf("Lookup(%q) = %d, %v among %q", text, id, ok, keys)
		}
		hit, ok := pack.Longest(text)
		if inTrie, _ := pack.LongestInTrie(text); hit.Key >= len(keys) || hit.Length > len(text) || ok != (hit.Length > 0) || hit != inTrie && sound() {
			t.Fatalf("Longest(%q) = %+v, %v among %q", text, hit, ok, keys)
		}
	}
}

package validate_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"testing"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/trie"
	"github.com/triepack/triepack/validate"
)

// editable returns a copy of a built-in pack, and views that write through to it.
func editable(t *testing.T, name string) ([]byte, *section.Pack) {
	t.Helper()
	original, err := dialects.Bytes(name)
	if err != nil {
		t.Fatal(err)
	}
	data := flat.Aligned(bytes.Clone(original))
	pack, err := section.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	return data, pack
}

func fieldOffset(t *testing.T, data []byte, name string) int {
	t.Helper()
	_, fields := section.Salvage(data)
	i := slices.IndexFunc(fields, func(f flat.Field) bool { return f.Section+"."+f.Name == name })
	if i < 0 {
		t.Fatalf("no field %s", name)
	}
	return fields[i].Offset
}

func requireFault(t *testing.T, err, reason error, section string) *format.Error {
	t.Helper()
	var fault *format.Error
	if !errors.Is(err, reason) || !errors.As(err, &fault) || fault.Section != section || fault.Expected == "" || fault.Found == "" {
		t.Fatalf("got %v, want %v in %s", err, reason, section)
	}
	return fault
}

func TestEachReasonForRefusal(t *testing.T) {
	good, _ := editable(t, "json")
	header := fieldOffset(t, good, ".header")
	edited := func(at int, b byte, reseal bool) []byte {
		data := bytes.Clone(good)
		if data[at] = b; reseal {
			section.Seal(data)
		}
		return data
	}
	for name, c := range map[string]struct {
		data   []byte
		reason error
		offset int
	}{
		"empty":           {nil, format.ErrNotPack, 0},
		"zeros":           {make([]byte, 64), format.ErrNotPack, 4},
		"cut in the root": {good[:20], format.ErrTruncated, 20},
		"cut at the end":  {good[:len(good)-1], format.ErrTruncated, len(good) - 1},
		"extended":        {append(bytes.Clone(good), 0), format.ErrMalformed, header + 16},
		"changed":         {edited(len(good)-1, 0xaa, false), format.ErrChecksum, header},
		"newer version":   {edited(header+20, format.Version+1, true), format.ErrNewer, header + 20},
		"version 0":       {edited(header+20, 0, true), format.ErrMalformed, header + 20},
		"unknown feature": {edited(header+8, 0x80, true), format.ErrNewer, header + 8},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := validate.Check(c.data)
			if fault := requireFault(t, err, c.reason, "header"); fault.Offset != c.offset {
				t.Errorf("%v: want offset %d", err, c.offset)
			}
		})
	}
}

func firstOfKind(pack *section.Pack, kind trie.NodeKind) *trie.Node {
	return &pack.Trie.Nodes[slices.IndexFunc(pack.Trie.Nodes, func(n trie.Node) bool { return n.Kind() == kind })]
}

type craft struct {
	section string
	edit    func(*section.Pack)
}

func TestCheckRefusesWhatWouldCrashAScan(t *testing.T) {
	for name, c := range map[string]craft{
		"empty key":         {"keys.spelled.offsets", func(p *section.Pack) { p.Keys.Spelled.Offsets[1] = 0 }},
		"key past the pool": {"keys.spelled.offsets", func(p *section.Pack) { p.Keys.Spelled.Offsets[p.Keys.Len()] += 40 }},
		"value backwards":   {"keys.values.offsets", func(p *section.Pack) { p.Keys.Values.Offsets[2] = 0 }},
		"cycle":             {"trie.nodes", func(p *section.Pack) { p.Trie.Nodes[0].Link = 0 }},
		"leaf with no key":  {"trie.nodes", func(p *section.Pack) { firstOfKind(p, trie.Leaf).Head = uint32(p.Keys.Len()) }},
		"miscounted set":    {"trie.sets", func(p *section.Pack) { p.Trie.Sets[0].Below[1]++ }},
		"label past pool":   {"trie.labels", func(p *section.Pack) { p.Trie.Labels[0].Offset = 1<<32 - 1 }},
		"unsorted words":    {"words.chars", func(p *section.Pack) { p.Words.Chars[1].Low = 0 }},
		"unknown kind":      {"lexer.key_kinds", func(p *section.Pack) { p.Lexer.KeyKinds[0] = 999 }},
		"errors hidden":     {"lexer.skipped", func(p *section.Pack) { p.Lexer.Skipped[lexer.ErrorKind] = 1 }},
		"unknown class":     {"lexer.ascii_classes", func(p *section.Pack) { p.Lexer.ASCIIClasses['a'] = 999 }},
		"undead state":      {"lexer.transitions", func(p *section.Pack) { p.Lexer.Transitions[0] = 1 }},
		"rule with no DFA":  {"lexer.rules", func(p *section.Pack) { p.Lexer.Rules[0].Start = 9999 }},
		"dispatch too far":  {"lexer.dispatch", func(p *section.Pack) { p.Lexer.Dispatch['a'].First = 9999 }},
		"lane to no state":  {"lanes.transitions", func(p *section.Pack) { p.Lanes.Transitions[0] = uint16(len(p.Lanes.Outcomes)) }},
		"outcome, no key":   {"lanes.outcomes", func(p *section.Pack) { p.Lanes.Outcomes[0].Key = -2 }},
	} {
		t.Run(name, func(t *testing.T) {
			data, pack := editable(t, "go")
			original := bytes.Clone(data)
			c.edit(pack)
			changed := 0
			for data[changed] == original[changed] {
				changed++
			}
			section.Seal(data)
			_, err := validate.Check(data)
			if fault := requireFault(t, err, format.ErrMalformed, c.section); changed < fault.Offset || changed >= fault.Offset+40 {
				t.Errorf("%v: want the entry that holds offset %d", err, changed)
			}
		})
	}
}

func TestVerifyFindsTablesThatAreSafeButWrong(t *testing.T) {
	for name, c := range map[string]craft{
		"key is not UTF-8": {"keys.spelled.text", func(p *section.Pack) { p.Keys.Spelled.Text[1] = 0xff }},
		"wrong delta":      {"trie.nodes", func(p *section.Pack) { firstOfKind(p, trie.Leaf).Link++ }},
		"wrong label":      {"trie.nodes", func(p *section.Pack) { p.Trie.Labels[0].Offset++ }},
		"wrong kind":       {"lexer.key_kinds", func(p *section.Pack) { p.Lexer.KeyKinds[0] = lexer.ErrorKind }},
		"rule pruned":      {"lexer.dispatch", func(p *section.Pack) { p.Lexer.Dispatch[0xc3].Count = 0 }},
		"literals pruned":  {"lexer.dispatch", func(p *section.Pack) { p.Lexer.Dispatch['f'].Literals = lexer.NoLiterals }},
		"hash cannot do":   {"lexer.dispatch", func(p *section.Pack) { p.Lexer.Dispatch['<'].Literals = lexer.HashLiterals }},
		"wrong outcome":    {"lanes.transitions", func(p *section.Pack) { p.Lanes.Outcomes[p.Lanes.FirstStart].Kind = lexer.ErrorKind }},
		"wrong step": {"lanes.transitions", func(p *section.Pack) {
			p.Lanes.Transitions['x'*p.Lanes.Stride()+int(p.Lanes.Initial)] = p.Lanes.FirstSkippedStart
		}},
	} {
		t.Run(name, func(t *testing.T) {
			data, pack := editable(t, "go")
			c.edit(pack)
			section.Seal(data)
			if _, err := validate.Check(data); err != nil {
				t.Fatalf("the edit should be safe: %v", err)
			}
			_ = requireFault(t, validate.Verify(data), format.ErrMalformed, c.section)
		})
	}
}

func TestAVectorLengthCannotWrap(t *testing.T) {
	data, _ := editable(t, "go")
	prefix := fieldOffset(t, data, "trie.nodes") - 4
	binary.LittleEndian.PutUint32(data[prefix:], 1<<29+1) // Times 8, that is 8 in 32 bits.
	section.Seal(data)
	_, err := validate.Check(data)
	if fault := requireFault(t, err, format.ErrMalformed, "trie.nodes"); fault.Offset != prefix {
		t.Errorf("%v: want offset %d", err, prefix)
	}
}

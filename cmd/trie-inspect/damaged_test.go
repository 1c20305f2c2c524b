package main

import (
	"bytes"
	"io"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/diff"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/dump"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/explain"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/keytree"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/report"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

const smallDialect = `
name = "small"
case = "ascii"
word = '[a-z]'
skip = ["space"]
literals = {keyword = ["If", "in", "into", "да"], operator = ["<", "<=>"]}
rules = [
	{kind = "space", pattern = ' +'},
	{kind = "name", pattern = '[a-z]+', not_before = '!'},
	{kind = "string", open = '"', close = '"', escape = '\'},
]
`

// FuzzInspectingAnyBytes cuts a pack short or changes a byte of it, mends its
// checksum, and has every verb's logic look at the result.
func FuzzInspectingAnyBytes(f *testing.F) {
	b := builder.New(builder.Options{WordChars: "[a-z]"})
	if err := b.AddDialectSource("small.toml", []byte(smallDialect)); err != nil {
		f.Fatal(err)
	}
	sound := packtest.Build(f, b)
	original := packtest.Tables(packtest.Open(f, sound, cpu.Portable))
	for _, field := range dump.Read(sound).Fields {
		f.Add(uint16(field.Offset+field.Size/2), byte(0))
		if !testing.Short() {
			f.Add(uint16(field.Offset), byte(1))
			f.Add(uint16(field.Offset+field.Size-1), byte(0x80))
		}
	}
	f.Fuzz(func(t *testing.T, place uint16, flip byte) {
		data, offset := bytes.Clone(sound), int(place)%len(sound)
		if data[offset] ^= flip; flip == 0 {
			data = data[:offset]
		}
		if flip != 0 {
			section.Seal(data)
		}
		checkDump(t, data)
		if pack, err := loader.FromBytes(data); err == nil {
			inspectOpenPack(t, pack, original)
		}
	})
}

func checkDump(t *testing.T, data []byte) {
	file := dump.Read(data)
	if damage, _ := dump.Diagnose(data); damage != nil && len(damage.Lines(file)) < 2 {
		t.Error("the damage is not described")
	}
	for _, field := range file.Fields {
		next := field.Offset
		for row := range file.Rows(field) {
			if row.Offset != next || cli.Visible(row.Text) != row.Text {
				t.Fatalf("%s: at %d, got %+v", anatomy.Path(field), next, row)
			}
			next += row.Size
		}
		if next != field.Offset+field.Size || next > len(data) {
			t.Fatalf("%s: its rows end at %d", anatomy.Path(field), next)
		}
	}
}

func inspectOpenPack(t *testing.T, pack *loader.Pack, original *section.Pack) {
	p := packtest.Tables(pack)
	diff.Packs(original, p, func(diff.Change) {})
	diff.Packs(p, original, func(diff.Change) {})
	for _, text := range []string{"IF into <=> ДАда in! \"a\\\"\xff", "int", "да", "<="} {
		explain.Text(pack.Pack, p, []byte(text))
	}
	keytree.WriteDOT(io.Discard, &p.Keys, keytree.Root(p, "in"), 100)
	if err := report.Write(io.Discard, "p.trie", p, keytree.Root(p, "")); err != nil {
		t.Fatal(err)
	}
}

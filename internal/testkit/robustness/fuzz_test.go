package robustness

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// maxFuzzedText keeps a trial quick, though a crafted pack may make a search
// for overlapping matches quadratic.
const maxFuzzedText = 2 << 10

// FuzzBytes takes any bytes for a pack, and repairs only the length and checksum.
func FuzzBytes(f *testing.F) {
	for _, s := range smallSamples(f) {
		f.Add(s.data, s.text, uint8(0))
	}
	r := newRig(f)
	f.Fuzz(func(t *testing.T, data, text []byte, setup uint8) {
		// A pack that is not aligned would be copied away from its guard page.
		size := min(len(data), maxPack) &^ (flat.Alignment - 1)
		r.fuzz(t, slices.Clone(data[:size]), text, setup, "the input")
	})
}

// FuzzEdits changes chosen fields of a good pack. It reaches small fields, and
// faults that need several to agree, far sooner than FuzzBytes.
func FuzzEdits(f *testing.F) {
	all := samples(f)
	for i, s := range all {
		f.Add(uint8(i), make([]byte, editSize), s.text, uint8(255), uint8(0))
		f.Add(uint8(i), slices.Repeat([]byte{0x15}, 2*editSize), s.text, uint8(20), uint8(0x1f))
	}
	major := slices.DeleteFunc(slices.Clone(all), sample.minor)
	all = slices.Concat(all, major, major)
	r := newRig(f)
	f.Fuzz(func(t *testing.T, which uint8, edits, text []byte, repeats, setup uint8) {
		s := all[int(which)%len(all)]
		data, story := s.edited(edits)
		r.fuzz(t, data, lengthen(text, int(repeats)), setup, story)
	})
}

// fuzz reads from setup the side to guard, whether the trial is a full one
// (one time in eight, on a short text), and otherwise its kernel.
func (r *rig) fuzz(t *testing.T, data, text []byte, setup uint8, story string) {
	section.Seal(data)
	r.atEnd, r.only = setup&1 == 0, nil
	if kernels := cpu.Available(); setup>>1&7 != 0 {
		r.only = &kernels[int(setup>>4)%len(kernels)]
	} else {
		text = text[:min(len(text), maxFuzzedText)]
	}
	if _, err := r.try(data, text[:min(len(text), maxText)], func() string { return story }); err != nil {
		t.Fatal(err)
	}
}

// lengthen repeats a text, since kernels take another path on a long one.
func lengthen(text []byte, repeats int) []byte {
	text = text[:min(len(text), maxFuzzedText)]
	if repeats >= 24 { // Most values leave the text short, and the trial quick.
		return text
	}
	return slices.Repeat(text, 1+min(repeats, 5*maxFuzzedText/max(len(text), 1)))
}

func TestRandomEditsAreHarmless(t *testing.T) {
	eachSample(t, func(t *testing.T, s sample) {
		c := newTally(t)
		for _, seed := range choose(s, 20000, 80) {
			random := rand.New(rand.NewPCG(uint64(seed), uint64(len(s.data))))
			var edits []byte
			for range 1 + random.IntN(3) {
				edits = binary.LittleEndian.AppendUint64(edits, random.Uint64())
			}
			data, story := s.edited(edits)
			c.sealAndTry(data, lengthen(s.text, random.IntN(1000)), func() string { return fmt.Sprintf("seed %d: %s", seed, story) })
		}
	})
}

// An edit is a field, a way to change it, a place in it, and an operand.
const editSize = 1 + 1 + 2 + 4

// edited returns a copy of the sample with edits made, and their description.
func (s sample) edited(edits []byte) (data []byte, story string) {
	data = slices.Clone(s.data)
	var told strings.Builder
	told.WriteString(s.name)
	for ; len(edits) >= editSize; edits = edits[editSize:] {
		field := s.fields[int(edits[0])%len(s.fields)]
		place, operand := int(binary.LittleEndian.Uint16(edits[2:])), binary.LittleEndian.Uint32(edits[4:])
		way := editWays[int(edits[1])%len(editWays)]
		way.apply(data, field, place, operand)
		fmt.Fprintf(&told, "; %s.%s: %s (%d, %#x)", field.Section, field.Name, way.name, place, operand)
	}
	return data, told.String()
}

var editWays = []struct {
	name  string
	apply func(data []byte, field flat.Field, place int, operand uint32)
}{
	{"set a byte", changing(1, func(_, operand uint32) uint32 { return operand })},
	{"set 16 bits", changing(2, func(_, operand uint32) uint32 { return operand })},
	{"set 32 bits", changing(4, func(_, operand uint32) uint32 { return operand })},
	{"nudge a byte", changing(1, nudge)},
	{"nudge 32 bits", changing(4, nudge)},
	{"set an extreme", changing(4, func(_, operand uint32) uint32 { return uint32(uint64(1)<<(operand%33)) - operand>>31 })},
	{"nudge the length", func(data []byte, field flat.Field, _ int, operand uint32) {
		change(data[field.Offset-4:field.Offset], func(length uint32) uint32 { return nudge(length, operand) })
	}},
	{"scale the length", func(data []byte, field flat.Field, _ int, operand uint32) {
		change(data[field.Offset-4:field.Offset], func(length uint32) uint32 { return length * (operand % 5) / 2 })
	}},
	{"copy an element", func(data []byte, field flat.Field, place int, operand uint32) {
		if field.Count > 0 {
			copy(element(data, field, place), element(data, field, int(operand>>1)))
		}
	}},
	{"fill with an element", func(data []byte, field flat.Field, place int, _ uint32) {
		for i := range field.Count {
			copy(element(data, field, i), element(data, field, place))
		}
	}},
	{"fill with a byte", func(data []byte, field flat.Field, _ int, operand uint32) {
		copy(data[field.Offset:], slices.Repeat([]byte{byte(int8(operand) >> (operand >> 8 & 15))}, field.Size))
	}},
}

func nudge(old, operand uint32) uint32 { return old + operand%9 - 4 }

// changing returns an edit of one integer of the given width within a field.
func changing(width int, to func(old, operand uint32) uint32) func([]byte, flat.Field, int, uint32) {
	return func(data []byte, field flat.Field, place int, operand uint32) {
		at := field.Offset + place%max(field.Size/width, 1)*width
		change(data[at:at+min(width, field.Size)], func(old uint32) uint32 { return to(old, operand) })
	}
}

// change replaces a little-endian integer of up to four bytes.
func change(integer []byte, to func(old uint32) uint32) {
	var wide [4]byte
	copy(wide[:], integer)
	binary.LittleEndian.PutUint32(wide[:], to(binary.LittleEndian.Uint32(wide[:])))
	copy(integer, wide[:])
}

func element(data []byte, field flat.Field, index int) []byte {
	size := field.Size / field.Count
	return data[field.Offset+index%field.Count*size:][:size]
}

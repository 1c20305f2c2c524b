package validate_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/validate"
)

func TestLooseFaultsAreFound(t *testing.T) {
	b := builder.New(builder.Options{Fold: format.FoldAll})
	errs := []error{b.Allow("ab"), b.Allow("Ba")}
	for length := range 20 {
		errs = append(errs, b.Add(strings.Repeat("a", length+1)))
	}
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
	good := packtest.Build(t, b)
	entry := func(l *keys.Loose, r rune) *uint16 {
		return &l.Entries[int(l.Pages[r/keys.FoldPage])*keys.FoldPage+int(r%keys.FoldPage)]
	}
	for _, c := range []struct {
		section string
		byCheck bool
		damage  func(*section.Pack, *keys.Loose)
	}{
		{"fold.loose.pages", true, func(_ *section.Pack, l *keys.Loose) { l.Pages[9] = uint16(len(l.Entries) / keys.FoldPage) }},
		{"fold.loose.entries", true, func(_ *section.Pack, l *keys.Loose) { l.Entries[9] = uint16(len(l.Characters)) }},
		{"fold.loose.entries", true, func(_ *section.Pack, l *keys.Loose) { *entry(l, 'a') = *entry(l, 'ß') }},
		{"fold.loose.entries", true, func(_ *section.Pack, l *keys.Loose) { *entry(l, 'a') = *entry(l, '\u0301') }},
		{"fold.loose.characters", true, func(_ *section.Pack, l *keys.Loose) { l.Characters[9].Text = 1<<32 - 1 }},
		{"fold.loose.characters", true, func(_ *section.Pack, l *keys.Loose) { l.Characters[9].Parts = keys.MaxFolded + 1 }},
		{"fold.loose.characters", true, func(_ *section.Pack, l *keys.Loose) { l.Text[0] = keys.Filler }},
		{"fold.loose.compositions", false, func(_ *section.Pack, l *keys.Loose) { l.Compositions[1] = l.Compositions[0] }},
		{"keys.folded.text", false, func(_ *section.Pack, l *keys.Loose) { *entry(l, 'a') = *entry(l, 'B') }},
		{"keys.links", true, func(p *section.Pack, _ *keys.Loose) { p.Keys.Links[3].Shorter = 3 }},
		{"keys.links", true, func(p *section.Pack, _ *keys.Loose) { p.Keys.Links[3].First = keys.NoKey }},
		{"keys.links", false, func(p *section.Pack, _ *keys.Loose) { p.Keys.Links[3].Shorter = 1 }},
		{"keys.skips", true, func(p *section.Pack, _ *keys.Loose) { p.Keys.Skips[3].Next = 4 }},
		{"keys.skips", false, func(p *section.Pack, _ *keys.Loose) { p.Keys.Skips[3].Lengths = 0 }},
		{"allowed.keys.spelled.offsets", true, func(p *section.Pack, _ *keys.Loose) { p.Allowed.Keys.Spelled.Offsets[1] = 0 }},
		{"allowed.keys.folded.text", false, func(p *section.Pack, _ *keys.Loose) { p.Allowed.Keys.Spelled.Text[0] = 'x' }},
	} {
		data := flat.Aligned(slices.Clone(good))
		pack, err := section.Read(data)
		if err != nil {
			t.Fatal(err)
		}
		c.damage(pack, pack.Fold.Loose)
		section.Seal(data)
		_, checkErr := validate.Check(data)
		fault, ok := errors.AsType[*format.Error](validate.Verify(data))
		if !ok || fault.Section != c.section || (checkErr != nil) != c.byCheck {
			t.Errorf("damage to %s: Check gave %v, and Verify %v", c.section, checkErr, fault)
		}
	}
}

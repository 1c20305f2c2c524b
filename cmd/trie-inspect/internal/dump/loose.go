package dump

import (
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// looseDecoder is decoder for the fields of loose matching and of the allowed phrases.
func (f File) looseDecoder(field flat.Field) func(i int) string {
	p := f.Pack
	if inner, found := strings.CutPrefix(field.Section, "allowed."); found && p.Allowed != nil && field.Name != "offsets" {
		field.Section = inner
		return File{Pack: p.Allowed}.decoder(field)
	}
	switch anatomy.Path(field) {
	case "fold.loose.folds":
		return func(int) string { return fmt.Sprintf("%d (%v)", uint8(p.Fold.Loose.Folds), p.Fold.Loose.Folds) }
	case "fold.loose.characters":
		return f.character
	case "fold.loose.compositions":
		return func(i int) string {
			c := p.Fold.Loose.Compositions[i]
			return fmt.Sprintf("U+%04X U+%04X -> U+%04X", c.First, c.Second, c.Composite)
		}
	case "keys.links":
		return func(i int) string {
			return fmt.Sprintf("shorter: %s, first: %s", keyOrNone(p.Keys.Links[i].Shorter), keyOrNone(p.Keys.Links[i].First))
		}
	case "keys.skips":
		return func(i int) string {
			return fmt.Sprintf("lengths %#016x, next: %s", p.Keys.Skips[i].Lengths, keyOrNone(p.Keys.Skips[i].Next))
		}
	}
	return nil
}

func keyOrNone(id uint32) string {
	if id == keys.NoKey {
		return "none"
	}
	return fmt.Sprintf("key %d", id)
}

func (f File) character(i int) string {
	c, text := f.Pack.Fold.Loose.Characters[i], f.Pack.Fold.Loose.Text
	cutView(f.Pack, &text, len(f.Pack.Bytes))
	parts := int64(c.Text) + int64(c.Folded)
	facts := []string{"stays"}
	if c.IsDropped() {
		facts[0] = "passed over"
	} else if c.Flags&keys.Replaced != 0 {
		facts[0] = "becomes " + excerpt(text, int64(c.Text), parts)
	}
	if c.Parts > 0 {
		facts = append(facts, "parts "+excerpt(text, parts, parts+int64(c.Parts)))
	}
	for bit, name := range []string{"mark", "composes", "accent", "base"} {
		if c.Flags&(keys.Mark<<bit) != 0 {
			facts = append(facts, name)
		}
	}
	if c.CombiningClass != 0 {
		facts = append(facts, fmt.Sprintf("class %d", c.CombiningClass))
	}
	return strings.Join(facts, ", ")
}

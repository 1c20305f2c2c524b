package anatomy

import (
	"fmt"
	"slices"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/hash"
)

// explainer retells a look-up with the formulas that the look-up itself uses.
type explainer struct {
	*hash.Dictionary
	steps []Fact
}

func (e *explainer) say(name, layout string, args ...any) {
	e.steps = append(e.steps, Fact{name, fmt.Sprintf(layout, args...)})
}

// ExplainLookup tells, step by step, what Lookup does with a text.
func ExplainLookup(p *hash.Dictionary, text []byte) []Fact {
	e := explainer{Dictionary: p}
	folded, fits := text, true
	if p.Fold.Case != format.Exact {
		folded, fits = p.FoldInto(make([]byte, hash.FoldBuffer), text)
	}
	if !fits {
		e.say("trie", "%d bytes are too many to fold first, so the trie folds them as it walks", len(text))
	} else {
		if !slices.Equal(folded, text) {
			e.say("fold", "%s", clip(folded))
		}
		e.route(folded)
	}
	e.result(p.Lookup(text))
	return e.steps
}

// ExplainLongest tells, step by step, what Longest does with a text.
func ExplainLongest(p *hash.Dictionary, text []byte) []Fact {
	e := explainer{Dictionary: p}
	plan, start, usable := p.ChoiceFor(text), text, true
	if p.Fold.Case != format.Exact {
		start, usable = p.FoldStart(new([hash.MaxChoiceKey]byte), text)
	}
	switch {
	case plan == nil:
		e.say("trie", "the first byte has no choice, so the trie is walked")
	case !usable:
		e.say("trie", "the text is not all ASCII, so the trie folds it as it walks")
	default:
		e.choice(plan, start)
	}
	hit, ok := p.Longest(text)
	e.result(hit.Key, ok)
	return e.steps
}

func (e *explainer) route(text []byte) {
	h, n := &e.Hash, len(text)
	group := h.PlanAt(h.Groups, n)
	switch {
	case n > 0 && n <= min(hash.MaxShortKey, e.Keys.Longest) && h.Short.Present():
		e.inline(&h.Short, text)
	case hash.IsMedium(text) && h.Medium.Present():
		e.inline(&h.Medium, text)
	case group != nil:
		e.group(group, text)
	case n > 0 && n <= e.Keys.Longest && h.Other.Present():
		e.pilot(text)
	default:
		e.say("length", "no key has %d bytes", n)
	}
}

func (e *explainer) inline(t *hash.InlineTable, text []byte) {
	bucket, offset := t.Place(text)
	slot := t.Slot(offset, t.Pilots[bucket])
	e.say("inline table", "bucket %d has pilot %d, which gives slot %d of %d", bucket, t.Pilots[bucket], slot, len(t.Blocks))
	if t.Blocks[slot].Len() == 0 {
		e.say("slot", "empty")
		return
	}
	e.compare(int(t.IDs[slot]), text)
}

func (e *explainer) pilot(text []byte) {
	t := &e.Hash.Other
	sum := t.Sum(text)
	bucket := t.Bucket(sum)
	slot := t.Slot(sum, t.Pilots[bucket])
	e.say("pilot table", "sum %#016x is in bucket %d, whose pilot %d gives slot %d of %d", sum, bucket, t.Pilots[bucket], slot, len(t.Slots))
	switch id := t.Slots[slot] ^ t.Tag(sum); {
	case id < uint32(e.Keys.Len()):
		e.compare(int(id), text)
	case t.Slots[slot] == hash.EmptySlot:
		e.say("slot", "empty")
	default:
		e.say("slot", "its key has another fingerprint")
	}
}

func (e *explainer) group(plan *hash.Plan, text []byte) {
	h := &e.Hash
	for ; plan.Kind == hash.Split; plan = &h.Plans[plan.Side(text)] {
		e.say("split", "byte %d is %#02x, against a pivot of %#02x", plan.Window.Offset, text[plan.Window.Offset], plan.Pivot)
	}
	e.say(fmt.Sprintf("length %d", len(text)), "%s", describePlan(h, plan))
	switch value := plan.Value(text); {
	case value-plan.Low > plan.Span:
		e.say("window", "%#x is outside the keys' %#x to %#x", value, plan.Low, plan.Low+plan.Span)
	case !h.HasSuffix(&e.Keys.Folded, plan, text):
		e.say("suffix", "the last %d bytes are not the shared ones", plan.Suffix)
	default:
		e.compare(int(e.entry(plan, text).ID), text)
	}
}

func (e *explainer) choice(plan *hash.Plan, text []byte) {
	e.say("choice", "%s", describePlan(&e.Hash, plan))
	if len(text) < int(plan.Length) {
		e.say("length", "the shortest of these keys has %d bytes", plan.Length)
		return
	}
	candidates := e.Hash.EntriesOf(plan)
	if plan.Kind != hash.Scan {
		candidates = []hash.Entry{e.entry(plan, text)}
	}
	for _, entry := range candidates {
		id := int(entry.ID)
		if e.compare(id, text[:min(len(text), len(e.Keys.Folded.At(id)))]) {
			return
		}
	}
}

func (e *explainer) entry(plan *hash.Plan, text []byte) hash.Entry {
	value := plan.Value(text)
	slot := plan.Slot(value)
	if plan.Slots > 1 {
		e.say("window", "%#x gives slot %d", value, slot)
	}
	return e.Hash.EntryAt(plan, slot)
}

func (e *explainer) compare(id int, text []byte) bool {
	key, same := e.Keys.Folded.At(id), 0
	for same < min(len(key), len(text)) && key[same] == text[same] {
		same++
	}
	if same < max(len(key), len(text)) {
		e.say("compare", "key %d %s differs at byte %d", id, clip(key), same)
		return false
	}
	e.say("compare", "key %d %s is equal", id, clip(key))
	return true
}

func (e *explainer) result(id int, found bool) {
	if found {
		e.say("result", "key %d", id)
	} else {
		e.say("result", "no key")
	}
}

func clip(text []byte) string {
	const shown = 60
	if len(text) > shown {
		return fmt.Sprintf("%q...", text[:shown])
	}
	return fmt.Sprintf("%q", text)
}

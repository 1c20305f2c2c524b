package validate

import (
	"errors"
	"fmt"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// checkLinks proves that each link leads to a shorter key, so that chains end.
func checkLinks(pack *section.Pack) error {
	k := &pack.Keys
	if len(k.Links) == 0 {
		return checkLength(pack, "keys.skips", k.Skips, 0)
	}
	if err := checkLength(pack, "keys.links", k.Links, k.Len()); err != nil {
		return err
	}
	isShorter := func(other uint32, id int) bool {
		return uint64(other) < uint64(k.Len()) && k.Length(int(other)) < k.Length(id)
	}
	for id, link := range k.Links {
		if link.Shorter != keys.NoKey && !isShorter(link.Shorter, id) || link.First != uint32(id) && !isShorter(link.First, id) {
			return malformed(pack, "keys.links", k.Links, id, "links to shorter keys", fmt.Sprintf("%+v", link))
		}
	}
	if len(k.Skips) == 0 {
		return nil
	}
	if err := checkLength(pack, "keys.skips", k.Skips, k.Len()); err != nil {
		return err
	}
	for id, skip := range k.Skips {
		if skip.Next != keys.NoKey && !isShorter(skip.Next, id) {
			return malformed(pack, "keys.skips", k.Skips, id, "a link to a shorter key", fmt.Sprint(skip.Next))
		}
	}
	k.PrepareSkips()
	return nil
}

// checkLayers comes last, since a loose pack's second view copies what the other
// checks have worked out.
func checkLayers(pack *section.Pack) error {
	if allowed := pack.Allowed; allowed != nil {
		if allowed.Features() != 0 || allowed.Fold.Case != pack.Fold.Case {
			found := fmt.Sprintf("case %v and the features %q", allowed.Fold.Case, allowed.Features().Names())
			return inAllowed(pack, malformedScalar(pack, "", "header", fmt.Sprintf("a plain list of case %v", pack.Fold.Case), found))
		}
		if err := checkTables(allowed); err != nil {
			return inAllowed(pack, err)
		}
	}
	pack.PrepareLayers()
	return nil
}

func verifyLayers(pack *section.Pack) error {
	if !pack.Layered() {
		return checkLength(pack, "keys.links", pack.Keys.Links, 0)
	}
	return firstFault(pack, verifyCompositions, verifyLinks, verifyAllowed)
}

func verifyLinks(pack *section.Pack) error {
	k, want := &pack.Keys, pack.DeriveLinks()
	if err := checkLength(pack, "keys.links", k.Links, len(want)); err != nil {
		return err
	}
	for id, link := range k.Links {
		if link != want[id] {
			return malformed(pack, "keys.links", k.Links, id, fmt.Sprintf("%+v", want[id]), fmt.Sprintf("%+v", link))
		}
	}
	for id, skip := range k.Skips {
		if want := k.SkipOf(id); skip != want {
			return malformed(pack, "keys.skips", k.Skips, id, fmt.Sprintf("%+v", want), fmt.Sprintf("%+v", skip))
		}
	}
	return nil
}

// verifyAllowed proves that the phrases are a true list under the pack's folding,
// and that none is a key, which a look-up relies on.
func verifyAllowed(pack *section.Pack) error {
	if pack.Allowed == nil {
		return nil
	}
	allowed := *pack.Allowed
	if !allowed.Fold.SameTables(&pack.Fold) {
		return malformed(pack, "allowed.fold.deltas", allowed.Fold.Deltas, 0, "the pack's own case folding", "another")
	}
	allowed.Fold = pack.Fold
	if err := firstFault(&allowed, verifyTables, verifyLinks); err != nil {
		return inAllowed(pack, err)
	}
	for id := range allowed.Keys.Len() {
		phrase := allowed.Keys.Folded.At(id)
		if key, ok := pack.LookupFolded(phrase); ok {
			return malformed(pack, "allowed.keys.folded.text", phrase, 0, "a phrase that is no key", fmt.Sprintf("key %d, %.60q", key, phrase))
		}
	}
	return nil
}

// inAllowed moves a fault's section, which the checks name as if in the pack itself,
// into the list of allowed phrases.
func inAllowed(pack *section.Pack, err error) error {
	fault, ok := errors.AsType[*format.Error](err)
	if !ok {
		return err
	}
	fault.Section = "allowed." + fault.Section
	// A scalar was looked up by its name, and so outside the list.
	_, fields := section.Salvage(pack.Bytes)
	for _, field := range fields {
		if field.Count == 1 && field.Section+"."+field.Name == fault.Section {
			fault.Offset = field.Offset
		}
	}
	return fault
}

package section

import "strings"

// Features is a set of the header's feature bits. A pack sets a bit only if its
// results depend on tables that an older reader would pass over.
type Features uint64

// The feature bits. A bit keeps its number and its name for good.
const (
	// LooseMatching compares keys and text after more folding than Fold has.
	LooseMatching Features = 1 << iota
	// AllowList has phrases that shield the matches inside them.
	AllowList
	// LexerState has modes, previous-token filters, layout or here-documents.
	LexerState

	// KnownFeatures is the bits that this release can read.
	KnownFeatures Features = 1<<iota - 1
)

var featureNames = [...]string{"loose-matching", "allow-list", "lexer-state"}

// Names lists the known features of the set, as the field feature_names does.
func (f Features) Names() string {
	var names []string
	for bit, name := range featureNames {
		if f>>bit&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

// Features returns the bits that the pack's tables call for.
func (p *Pack) Features() (features Features) {
	if p.Fold.Loose != nil {
		features |= LooseMatching
	}
	if p.Allowed != nil {
		features |= AllowList
	}
	if p.Lexer.Stateful.Present() {
		features |= LexerState
	}
	return features
}

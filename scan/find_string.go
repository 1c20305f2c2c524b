package scan

import (
	"iter"

	"github.com/triepack/triepack/internal/flat"
)

// FindString is [Pack.Find] for a string, which it does not copy.
func (p *Pack) FindString(text string, options ...FindOption) iter.Seq[Match] {
	return p.Find(flat.StringBytes(text), options...)
}

// ContainsString is [Pack.Contains] for a string, which it does not copy.
func (p *Pack) ContainsString(text string, options ...FindOption) bool {
	return p.Contains(flat.StringBytes(text), options...)
}

// Package handle carries proven tables from the validator to the scanner.
// Code outside this module can make neither of its types, so it cannot scan
// bytes that were not validated.
package handle

import (
	"sync/atomic"

	"github.com/triepack/triepack/internal/section"
)

// Proof holds tables that passed validation.
type Proof struct{ tables *section.Pack }

// Seal is for package validate, once every check has passed.
func Seal(t *section.Pack) Proof { return Proof{t} }

// Tables returns the proven tables.
func (p Proof) Tables() *section.Pack { return p.tables }

// Handle is a pointer to proven tables that can be taken back.
type Handle struct{ tables atomic.Pointer[section.Pack] }

// Open returns a handle on the proven tables.
func Open(proof Proof) *Handle {
	h := new(Handle)
	h.tables.Store(proof.tables)
	return h
}

// Share points h at the tables of other, which must be open. Each is then
// closed on its own.
func (h *Handle) Share(other *Handle) { h.tables.Store(other.Tables()) }

// Tables returns the tables, which stay readable while they are reachable: end
// each use with runtime.KeepAlive. It panics after Close.
func (h *Handle) Tables() *section.Pack {
	t := h.tables.Load()
	if t == nil {
		panic("triepack: use of a pack after Close or Release")
	}
	return t
}

// Close makes later calls of Tables panic. Only the first call returns the
// tables; the rest return nil.
func (h *Handle) Close() *section.Pack { return h.tables.Swap(nil) }

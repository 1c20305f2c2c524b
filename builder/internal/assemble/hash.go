package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/tables"
)

func buildHash(*tables.Pack) (tables.Hash, error) { return tables.Hash{}, nil }

func (w *writer) writeHash(*tables.Hash) offset {
	fb.HashStart(w.Builder)
	return fb.HashEnd(w.Builder)
}

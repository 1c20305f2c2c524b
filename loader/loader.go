// Package loader opens packs.
package loader

import (
	"github.com/triepack/triepack/internal/cpu"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/scan"
	"github.com/triepack/triepack/validate"
)

// Pack is an open pack.
type Pack struct{ *scan.Pack }

// FromBytes validates and opens data, which must not change afterwards.
func FromBytes(data []byte) (*Pack, error) {
	kernel, err := cpu.Select()
	if err != nil {
		return nil, err
	}
	proof, err := validate.Check(data)
	if err != nil {
		return nil, err
	}
	handle.Proof(proof).Tables().Kernel = kernel
	return &Pack{(*scan.Pack)(handle.Open(handle.Proof(proof)))}, nil
}

// Close ends the use of the pack.
func (p *Pack) Close() error {
	(*handle.Handle)(p.Pack).Close()
	return nil
}

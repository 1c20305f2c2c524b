// Package loader opens packs, and reloads them while a program runs.
//
// Every way in validates the bytes first. Any bytes give either an error or a
// pack on which every operation ends and stays in bounds. Test an error with
// [errors.Is] against package format's Err values, and get the section and
// offset from its *format.Error with [errors.As].
//
// [Open] maps its file, so that file must be replaced by rename and never
// written in place. Where that can't be promised, pass [PrivateCopy]. [Watch]
// takes private copies unless told otherwise.
package loader

import (
	"runtime"

	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/sys/mapping"
	"github.com/triepack/triepack/scan"
	"github.com/triepack/triepack/validate"
)

// Pack is an open pack, with all the methods of [scan.Pack]. Any number of
// goroutines may use it at once, and one of them may close it.
type Pack struct {
	*scan.Pack
	mapping *mapping.Mapping // nil if the bytes are on the Go heap
}

// FromBytes validates and opens data, which must not change afterwards. It
// copies data only if it is not aligned to 8 bytes, as go:embed may leave it.
func FromBytes(data []byte) (*Pack, error) {
	kernel, err := cpu.Select()
	if err != nil {
		return nil, err
	}
	checked, err := validate.Check(data)
	if err != nil {
		return nil, err
	}
	proof := handle.Proof(checked)
	proof.Tables().UseKernel(kernel)
	return &Pack{Pack: (*scan.Pack)(handle.Open(proof))}, nil
}

// Close ends the use of the pack: a scan that is under way may finish, and any
// later call panics. A mapped pack gives back its memory at once, and is
// unmapped by the first garbage collection after its last scan.
//
// Closing again does nothing. The error is always nil.
func (p *Pack) Close() error {
	if tables := p.handle().Close(); tables != nil && p.mapping != nil {
		p.mapping.Retire()
		runtime.KeepAlive(tables)
	}
	return nil
}

func (p *Pack) handle() *handle.Handle { return (*handle.Handle)(p.Pack) }

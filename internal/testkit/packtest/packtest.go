// Package packtest builds and opens packs for tests.
package packtest

import (
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/validate"
)

// T is what testing.TB and rapid.T have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// List returns the pack of some keys, after a deep check.
func List(t T, mode format.Case, keys ...string) []byte {
	t.Helper()
	b := builder.New(builder.Options{Case: mode})
	for _, key := range keys {
		if err := b.Add(key); err != nil {
			t.Fatalf("adding %q: %v", key, err)
		}
	}
	return Build(t, b)
}

// Build returns a builder's pack, after a deep check.
func Build(t T, b *builder.Builder) []byte {
	t.Helper()
	data, err := b.Build()
	if err != nil {
		t.Fatalf("building: %v", err)
	}
	if err := validate.Verify(data); err != nil {
		t.Fatalf("verifying: %v", err)
	}
	return data
}

// Open opens a pack on one of cpu.Available's kernels.
func Open(t T, data []byte, kernel cpu.Kernel) *loader.Pack {
	t.Helper()
	pack, err := loader.FromBytes(data)
	if err != nil {
		t.Fatalf("opening: %v", err)
	}
	Tables(pack).UseKernel(kernel)
	return pack
}

// Tables returns an open pack's tables. A test may drop an accelerator from
// them before it scans.
func Tables(pack *loader.Pack) *section.Pack { return (*handle.Handle)(pack.Pack).Tables() }

// EachKernel runs a subtest with the pack opened on each kernel that can run here.
func EachKernel(t *testing.T, data []byte, test func(*testing.T, *loader.Pack)) {
	t.Helper()
	for _, kernel := range cpu.Available() {
		t.Run(kernel.String(), func(t *testing.T) { test(t, Open(t, data, kernel)) })
	}
}

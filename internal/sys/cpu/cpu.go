// Package cpu chooses the kernel that scans: the best that this build and CPU
// have, or the one that TRIEPACK_KERNEL names.
package cpu

import (
	"fmt"
	"os"
	"slices"
)

// Variable is the environment variable that forces a kernel.
const Variable = "TRIEPACK_KERNEL"

// Kernel is a family of scanning routines for one instruction set.
type Kernel uint8

// The kernels, with the instructions that each may use.
const (
	Portable Kernel = iota
	SSE             // up to SSE4.2, and POPCNT
	AVX2            // those, AVX, AVX2, BMI1, BMI2 and LZCNT
	AVX512          // those, and AVX-512 F, BW, DQ, VL, VBMI and VBMI2
	NEON
)

var names = []string{Portable: "portable", SSE: "sse", AVX2: "avx2", AVX512: "avx512", NEON: "neon"}

func (k Kernel) String() string { return names[k] }

// Available lists the kernels that can run here, the best last.
func Available() []Kernel {
	return append([]Kernel{Portable}, vectorKernels()...)
}

// Select returns the kernel to use.
func Select() (Kernel, error) {
	available := Available()
	name := os.Getenv(Variable)
	if name == "" {
		return available[len(available)-1], nil
	}
	forced := slices.Index(names, name)
	if forced < 0 {
		return Portable, fmt.Errorf("%s=%s: no such kernel; use one of %v", Variable, name, available)
	}
	if !slices.Contains(available, Kernel(forced)) {
		return Portable, fmt.Errorf("%s=%s: this CPU or build lacks that kernel; use one of %v", Variable, name, available)
	}
	return Kernel(forced), nil
}

//go:build !purego

package cpu

// Every arm64 CPU that Go runs on has NEON.
func vectorKernels() []Kernel { return []Kernel{NEON} }

//go:build purego || !(amd64 || arm64)

package cpu

func vectorKernels() []Kernel { return nil }

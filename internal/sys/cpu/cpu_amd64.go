//go:build !purego

package cpu

import "golang.org/x/sys/cpu"

func vectorKernels() []Kernel {
	x := &cpu.X86
	switch {
	case !x.HasSSE3 || !x.HasSSSE3 || !x.HasSSE41 || !x.HasSSE42 || !x.HasPOPCNT:
		return nil
	case !x.HasAVX || !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasLZCNT:
		return []Kernel{SSE}
	case !x.HasAVX512F || !x.HasAVX512BW || !x.HasAVX512DQ || !x.HasAVX512VL || !x.HasAVX512VBMI || !x.HasAVX512VBMI2:
		return []Kernel{SSE, AVX2}
	}
	return []Kernel{SSE, AVX2, AVX512}
}

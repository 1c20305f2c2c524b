//go:build !purego

package loose

import (
	"unsafe"

	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// The assembly checks no bounds. It indexes only tables of a fixed size, and the
// slicing here proves the room that the portable twins ask for.

func translate(kernel cpu.Kernel, loose *keys.Loose, text, window []byte, changes []uint64) {
	_, _ = text[len(changes)*blockSize], window[len(changes)*blockSize-1]
	switch kernel {
	case cpu.AVX512:
		translateAVX512(&loose.Bytes, &loose.Changes, &text[0], &window[0], changes)
	case cpu.AVX2:
		translateAVX2(&loose.Bytes, &loose.Changes, &text[0], &window[0], changes)
	default:
		translatePortable(loose, text, window, changes)
	}
}

func compact(kernel cpu.Kernel, r *run, folded []byte, spans []span) ([]byte, []span) {
	if kernel != cpu.AVX512 && kernel != cpu.AVX2 {
		return compactPortable(r, folded, spans)
	}
	window, out, next := r.room(folded, spans)
	var length, spanBytes int
	if kernel == cpu.AVX512 {
		length, spanBytes = compactAVX512(window, r.size, r.source, r.squeeze, r.carry, out, len(folded), next)
	} else {
		length, spanBytes = compactAVX2(window, r.size, r.source, r.squeeze, r.carry, out, len(folded), next)
	}
	return folded[:length], spans[:len(spans)+spanBytes/int(unsafe.Sizeof(span{}))]
}

// room returns where a kernel reads and writes, and panics unless whole blocks fit there.
func (r *run) room(folded []byte, spans []span) (window, out *byte, next *int) {
	blocks := (r.size + blockSize - 1) / blockSize
	return &r.window[:blocks*blockSize][0], &folded[:len(folded)+blocks*blockSize][0], &spans[:len(spans)+blocks][len(spans)].folded
}

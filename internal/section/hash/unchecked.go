package hash

import (
	"encoding/binary"
	"unsafe"
)

// A look-up is so short that bounds checks on its loads would slow it by much.
// Each caller of these functions says why it is in bounds.

func uncheckedHalfWord(text []byte, offset int) uint64 {
	return uint64(binary.LittleEndian.Uint32((*[halfWord]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), offset))[:]))
}

func uncheckedWord(text []byte, offset int) uint64 {
	return binary.LittleEndian.Uint64((*[wordBytes]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), offset))[:])
}

package tables

import (
	"encoding/binary"
	"unsafe"
)

// A look-up is some fifty instructions, and bounds checks would add a third.
// Each caller of these functions says why it is in bounds.

func uncheckedHalfWord(text []byte, offset int) uint64 {
	return uint64(binary.LittleEndian.Uint32((*[halfWord]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), offset))[:]))
}

func uncheckedWord(text []byte, offset int) uint64 {
	return binary.LittleEndian.Uint64((*[wordBytes]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), offset))[:])
}

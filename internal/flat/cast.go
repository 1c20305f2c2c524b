package flat

import "unsafe"

// Alignment is what a buffer needs so that every vector in it can be aligned.
const Alignment = 8

// sizeAndAlign returns the FlatBuffers size and alignment of T. Go aligns
// 64-bit fields to 4 bytes on 32-bit hosts, which is enough for those hosts.
func sizeAndAlign[T comparable]() (size, align int) {
	var zero T
	return int(unsafe.Sizeof(zero)), int(unsafe.Alignof(zero))
}

// cast views data as elements of T. It is safe because its callers have checked
// data's length and alignment, and T holds only integers.
func cast[T comparable](data []byte) []T {
	size, _ := sizeAndAlign[T]()
	if len(data) == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/size)
}

// Bytes views the memory of elements that hold only integers, with no padding.
func Bytes[T comparable](elements []T) []byte {
	size, _ := sizeAndAlign[T]()
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(elements))), len(elements)*size)
}

// StringBytes views a string's bytes, which the caller must not change.
func StringBytes(s string) []byte {
	return unsafe.Slice(unsafe.StringData(s), len(s))
}

// OffsetOf returns where element i of a vector lies in data, or 0 for a vector
// that is absent.
func OffsetOf[T comparable](data []byte, vector []T, i int) int {
	size, _ := sizeAndAlign[T]()
	offset := address(Bytes(vector)) - address(data)
	if len(vector) == 0 || offset > uintptr(len(data)) {
		return 0
	}
	return int(offset) + i*size
}

// Aligned returns data, or a copy of it if it starts at an odd place.
func Aligned(data []byte) []byte {
	if address(data)%Alignment == 0 {
		return data
	}
	aligned := Bytes(make([]uint64, (len(data)+7)/8))[:len(data)]
	// Go can't preempt a copy, and a long one would stall the garbage collector.
	const chunk = 256 << 10
	for at := 0; at < len(data); {
		at += copy(aligned[at:], data[at:][:min(len(data)-at, chunk)])
	}
	return aligned
}

func address(data []byte) uintptr {
	return uintptr(unsafe.Pointer(unsafe.SliceData(data)))
}

// LittleEndian reports whether this host can use a pack's vectors in place.
func LittleEndian() bool {
	return Bytes([]uint16{1})[0] == 1
}

// Package unpack reads and writes streams that are compressed with gzip, zstd,
// bzip2 or xz. A stream is known by its first bytes, never by its name.
//
// It belongs to the commands, so that the library links no compression.
package unpack

import "slices"

// A Format is a kind of compression.
type Format uint8

// The formats. None is a stream that is not compressed.
const (
	None Format = iota
	Gzip
	Zstd
	Bzip2
	XZ
)

func (f Format) String() string { return [...]string{"none", "gzip", "zstd", "bzip2", "xz"}[f] }

// HeadBytes is the most of a stream's start that [Detect] looks at.
const HeadBytes = 10

// A signature is how a format starts: each byte lies between those of low and high.
type signature struct {
	format    Format
	low, high string
}

var signatures = []signature{
	{Gzip, "\x1f\x8b\x08", "\x1f\x8b\x08"},
	{Zstd, "\x28\xb5\x2f\xfd", "\x28\xb5\x2f\xfd"},
	{Zstd, "\x50\x2a\x4d\x18", "\x5f\x2a\x4d\x18"}, // a skippable frame, which pzstd writes first
	// A text may well start with "BZh", so the mark of a block or of the end must follow.
	{Bzip2, "BZh11AY&SY", "BZh91AY&SY"},
	{Bzip2, "BZh1\x17\x72\x45\x38\x50\x90", "BZh9\x17\x72\x45\x38\x50\x90"},
	{XZ, xzMagic, xzMagic},
}

// agrees reports whether head fits the signature as far as both go.
func (s signature) agrees(head []byte) bool {
	for i := range min(len(head), len(s.low)) {
		if head[i] < s.low[i] || head[i] > s.high[i] {
			return false
		}
	}
	return true
}

// Detect returns the format of a stream that starts with head, which holds
// [HeadBytes] or the whole stream.
func Detect(head []byte) Format {
	for _, s := range signatures {
		if len(head) >= len(s.low) && s.agrees(head) {
			return s.format
		}
	}
	return None
}

// undecided reports whether more bytes could still make head a signature.
func undecided(head []byte) bool {
	return slices.ContainsFunc(signatures, func(s signature) bool { return len(head) < len(s.low) && s.agrees(head) })
}

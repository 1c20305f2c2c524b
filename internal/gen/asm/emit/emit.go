// Package emit holds what all the assembly generators share.
package emit

import (
	"encoding/binary"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// File runs define, which declares functions with avo's build package, and
// writes them to the files that the -out and -stubs flags name. Both files are
// left out of other architectures and of purego builds.
func File(define func()) {
	build.ConstraintExpr("amd64,!purego")
	define()
	build.Generate()
}

// Constant declares read-only data, whose length must be a multiple of 8.
func Constant(name string, data []byte) operand.Mem {
	global := build.GLOBL(name, build.RODATA|build.NOPTR)
	for at := 0; at < len(data); at += 8 {
		build.DATA(at, operand.U64(binary.LittleEndian.Uint64(data[at:])))
	}
	return global
}

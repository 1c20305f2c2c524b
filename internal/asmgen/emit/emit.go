// Package emit holds what all the assembly generators share.
package emit

import "github.com/mmcloughlin/avo/build"

// File runs define, which declares functions with avo's build package, and
// writes them to the files that the -out and -stubs flags name. Both files are
// left out of other architectures and of purego builds.
func File(define func()) {
	build.ConstraintExpr("amd64,!purego")
	define()
	build.Generate()
}

//go:build !windows

package ignore

import "io/fs"

func hasHiddenAttribute(fs.DirEntry) bool { return false }

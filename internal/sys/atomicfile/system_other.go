//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// keepOwner has nothing to do where a new file takes its rights from its directory.
func keepOwner(*os.File, fs.FileInfo) {}

// syncDirectory has nothing to do where a directory can't be synced.
func syncDirectory(string) error { return nil }

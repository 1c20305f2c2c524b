//go:build !unix && !windows

package atomicfile

import (
	"io/fs"
	"os"
)

func rename(from, to string) error { return os.Rename(from, to) }

func keepMetadata(file *os.File, _ string, old fs.FileInfo) []error {
	_ = file.Chmod(old.Mode().Perm()) // Some of these hosts have no modes.
	return nil
}

//go:build unix

package packfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// mayBeMapped is false where a pack is always a private copy.
const mayBeMapped = true

// A stamp changes with each write to a file. Its times are in nanoseconds.
type stamp struct{ size, modified, changed int64 }

// stampOf includes the inode's change time, which unlike the time of
// modification can't be set back, as cp -p does.
func stampOf(file *os.File) (stamp, error) {
	var stat unix.Stat_t
	err := unix.Fstat(int(file.Fd()), &stat)
	return stamp{size: stat.Size, modified: stat.Mtim.Nano(), changed: stat.Ctim.Nano()}, err
}

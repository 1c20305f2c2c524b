//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// keepMetadata gives file what the old file at path has beside its content, and
// returns what it could not. The mode comes last, since a change of owner or of
// access list alters it.
func keepMetadata(file *os.File, path string, old fs.FileInfo) (lost []error) {
	fresh, err := file.Stat()
	if err != nil {
		return []error{notKept("the owner and the mode", err)}
	}
	mode := old.Mode() & (fs.ModePerm | fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky)
	want, have := old.Sys().(*syscall.Stat_t), fresh.Sys().(*syscall.Stat_t)
	// The group has a call of its own, since any of its members may keep it.
	if want.Gid != have.Gid {
		if err := file.Chown(-1, int(want.Gid)); err != nil {
			lost = append(lost, notKept(fmt.Sprintf("the group %d", want.Gid), err))
			mode &^= fs.ModeSetgid
		}
	}
	if want.Uid != have.Uid {
		if err := file.Chown(int(want.Uid), -1); err != nil {
			lost = append(lost, notKept(fmt.Sprintf("the owner %d", want.Uid), err))
			mode &^= fs.ModeSetuid
		}
	}
	lost = append(lost, keepAttributes(file, path)...)
	if err := keepAccessList(file, path); err != nil {
		lost = append(lost, notKept("the access list", err))
		// With a list, these bits are its mask. Without, they would be the group's rights.
		mode &^= 0o070
	}
	if err := file.Chmod(mode); err != nil && fresh.Mode() != mode {
		lost = append(lost, notKept(fmt.Sprintf("the mode %v", mode), err))
	}
	if want.Nlink > 1 {
		lost = append(lost, errors.New("its other hard links keep the old content"))
	}
	return lost
}

package ignore

import (
	"io/fs"
	"syscall"
)

func hasHiddenAttribute(entry fs.DirEntry) bool {
	info, err := entry.Info() // The listing has it already.
	if err != nil {
		return false
	}
	data, ok := info.Sys().(*syscall.Win32FileAttributeData)
	return ok && data.FileAttributes&syscall.FILE_ATTRIBUTE_HIDDEN != 0
}

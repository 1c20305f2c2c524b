package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/windows"
)

// renamePatience outlasts a virus scanner's or an indexer's look at a file.
const renamePatience = 2 * time.Second

// rename tries again while another program holds either file open.
func rename(from, to string) error {
	deadline := time.Now().Add(renamePatience)
	for pause := time.Millisecond; ; pause = min(2*pause, 100*time.Millisecond) {
		err := renameOnce(from, to)
		busy := errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
		if !busy || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}

// renameOnce prefers os.Root, whose rename has POSIX semantics: it replaces a
// file that readers have open with delete sharing, which os.Rename does not.
func renameOnce(from, to string) error {
	dir, err := os.OpenRoot(directoryOf(to))
	if err != nil {
		return os.Rename(from, to)
	}
	defer dir.Close()
	return dir.Rename(filepath.Base(from), filepath.Base(to))
}

// keepMetadata gives file the access list and the owner of the file at path.
func keepMetadata(file *os.File, path string, _ fs.FileInfo) (lost []error) {
	const kind = windows.SE_FILE_OBJECT
	old, err := windows.GetNamedSecurityInfo(path, kind, windows.OWNER_SECURITY_INFORMATION|windows.DACL_SECURITY_INFORMATION)
	if errors.Is(err, errors.ErrUnsupported) || (err == nil && old == nil) {
		return nil // The file system has neither.
	}
	if err != nil {
		return []error{notKept("the owner and the access list", err)}
	}
	if owner, _, err := old.Owner(); err == nil && owner != nil {
		if err := windows.SetNamedSecurityInfo(file.Name(), kind, windows.OWNER_SECURITY_INFORMATION, owner, nil, nil, nil); err != nil {
			lost = append(lost, notKept("the owner "+owner.String(), err))
		}
	}
	if list, _, err := old.DACL(); err == nil {
		var parts windows.SECURITY_INFORMATION = windows.DACL_SECURITY_INFORMATION | windows.UNPROTECTED_DACL_SECURITY_INFORMATION
		if control, _, _ := old.Control(); control&windows.SE_DACL_PROTECTED != 0 {
			parts = windows.DACL_SECURITY_INFORMATION | windows.PROTECTED_DACL_SECURITY_INFORMATION
		}
		if err := windows.SetNamedSecurityInfo(file.Name(), kind, parts, nil, nil, list, nil); err != nil {
			lost = append(lost, notKept("the access list", err))
		}
	}
	return lost
}

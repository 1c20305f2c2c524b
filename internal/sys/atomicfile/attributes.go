//go:build linux || darwin

package atomicfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// accessList is the extended attribute in which Linux keeps a POSIX ACL.
const accessList = "system.posix_acl_access"

// ofOldContent are the attributes that vouch for or hold the old bytes, and
// would be false of the new ones.
var ofOldContent = []string{"security.capability", "security.evm", "security.ima", "com.apple.decmpfs", "com.apple.provenance"}

// keepAttributes copies the extended attributes, apart from the access list.
func keepAttributes(file *os.File, path string) (lost []error) {
	names, err := attributeNames(path)
	if err != nil {
		return []error{notKept("the extended attributes", err)}
	}
	for _, name := range names {
		if name == accessList || slices.Contains(ofOldContent, name) {
			continue
		}
		if err := copyAttribute(file, path, name); err != nil {
			lost = append(lost, notKept("the attribute "+name, err))
		}
	}
	return lost
}

// keepAccessList copies the old file's list, or its lack of one: the new file
// may have inherited a list from its directory.
func keepAccessList(file *os.File, path string) error {
	names, err := attributeNames(path)
	if err != nil {
		return err
	}
	if slices.Contains(names, accessList) {
		return copyAttribute(file, path, accessList)
	}
	if size, _ := unix.Fgetxattr(int(file.Fd()), accessList, nil); size > 0 {
		return unix.Fremovexattr(int(file.Fd()), accessList)
	}
	return nil
}

func attributeNames(path string) ([]string, error) {
	list, err := sized(func(buffer []byte) (int, error) { return unix.Listxattr(path, buffer) })
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return strings.FieldsFunc(string(list), func(r rune) bool { return r == 0 }), err
}

func copyAttribute(file *os.File, path, name string) error {
	value, err := sized(func(buffer []byte) (int, error) { return unix.Getxattr(path, name, buffer) })
	if err != nil {
		return err
	}
	// A security label is often right already, and setting it takes a privilege.
	present, err := sized(func(buffer []byte) (int, error) { return unix.Fgetxattr(int(file.Fd()), name, buffer) })
	if err == nil && bytes.Equal(present, value) {
		return nil
	}
	return unix.Fsetxattr(int(file.Fd()), name, value, 0)
}

// sized makes a call that tells the size of its result when given no buffer.
func sized(call func(buffer []byte) (int, error)) ([]byte, error) {
	size, err := call(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	buffer := make([]byte, size)
	if size, err = call(buffer); err != nil {
		return nil, err
	}
	return buffer[:size], nil
}

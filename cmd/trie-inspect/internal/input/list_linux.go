package input

import (
	"bytes"
	"encoding/binary"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// The offsets in a linux_dirent64, which are the same on every processor.
const (
	direntLength = 16
	direntType   = 18
	direntName   = 19
)

var direntPool = sync.Pool{New: func() any { return new([32 << 10]byte) }}

// list is os.ReadDir with a few allocations for a directory, and none for an
// entry. All but regular files and directories get the mode fs.ModeIrregular. It
// gives up on any failure, and on an entry of unknown type.
func (r *root) list(prefix string) (entries []entry, ok bool) {
	descriptor, ok := r.open(prefix, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC)
	if !ok {
		return nil, false
	}
	defer closeSoon(descriptor)
	buffer := direntPool.Get().(*[32 << 10]byte)
	defer direntPool.Put(buffer)
	for {
		n, err := unix.Getdents(descriptor, buffer[:])
		if err != nil {
			return nil, false
		}
		if n == 0 {
			slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.path[a.name:], b.path[b.name:]) })
			return entries, true
		}
		if entries, ok = appendEntries(entries, buffer[:n], prefix); !ok {
			return nil, false
		}
	}
}

// appendEntries cuts all the paths from one string.
func appendEntries(entries []entry, dirents []byte, prefix string) (_ []entry, ok bool) {
	count := 0
	for rest := dirents; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[direntLength:]):] {
		count++
	}
	var paths strings.Builder
	paths.Grow(len(dirents) + count*(len(prefix)-direntName))
	entries = slices.Grow(entries, count)
	for len(dirents) > 0 {
		length := binary.NativeEndian.Uint16(dirents[direntLength:])
		kind, name := dirents[direntType], dirents[direntName:length]
		name, dirents = name[:bytes.IndexByte(name, 0)], dirents[length:]
		if string(name) == "." || string(name) == ".." {
			continue
		}
		mode := fs.ModeIrregular
		switch kind {
		case unix.DT_UNKNOWN:
			return nil, false
		case unix.DT_REG:
			mode = 0
		case unix.DT_DIR:
			mode = fs.ModeDir
		}
		start := paths.Len()
		paths.WriteString(prefix)
		paths.Write(name)
		entries = append(entries, entry{path: paths.String()[start:], name: len(prefix), mode: mode})
	}
	return entries, true
}

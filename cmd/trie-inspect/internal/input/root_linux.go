package input

import (
	"runtime"
	"sync/atomic"

	"golang.org/x/sys/unix"
)

// maxRoots bounds the descriptors that roots hold. Further trees do without.
const maxRoots = 8

var openRoots atomic.Int32

// A root is a named directory on a local file system. What is opened through it
// is known to lie on that file system too, where a short read means a file's end.
// That spares a call to fstat for each file, and the walk along the path up to here.
//
// A nil root opens nothing. A source may outlive its walk, so the garbage
// collector closes the descriptor.
type root struct {
	descriptor int
	// prefix is the length of the directory's own part of each path below it.
	prefix int
}

// openRoot returns nil if the directory can't be a root.
func openRoot(directory, prefix string) *root {
	// Android kills a process that calls openat2.
	if runtime.GOOS == "android" || !descriptorsAbound() || openRoots.Load() >= maxRoots {
		return nil
	}
	// This call also finds out whether the kernel has openat2, which came with Linux 5.6.
	descriptor, err := unix.Openat2(unix.AT_FDCWD, directory, &unix.OpenHow{Flags: unix.O_PATH | unix.O_DIRECTORY | unix.O_CLOEXEC})
	if err != nil {
		return nil
	}
	if !isLocal(descriptor) {
		_ = unix.Close(descriptor)
		return nil
	}
	r := &root{descriptor, len(prefix)}
	openRoots.Add(1)
	runtime.AddCleanup(r, func(descriptor int) {
		_ = unix.Close(descriptor)
		openRoots.Add(-1)
	}, descriptor)
	return r
}

func isLocal(descriptor int) bool {
	var stat unix.Statfs_t
	if unix.Fstatfs(descriptor, &stat) != nil {
		return false
	}
	switch uint32(stat.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC,
		unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
		return true
	}
	return false
}

// open opens a path of the root's walk. It fails at a mount point or a link. After
// any failure the caller takes the usual way, and reports the errors of that.
func (r *root) open(path string, flags int) (descriptor int, ok bool) {
	if r == nil {
		return 0, false
	}
	defer runtime.KeepAlive(r)
	below := "."
	if len(path) > r.prefix {
		below = path[r.prefix:]
	}
	how := unix.OpenHow{Flags: uint64(flags | unix.O_LARGEFILE), Resolve: unix.RESOLVE_NO_XDEV | unix.RESOLVE_NO_SYMLINKS}
	descriptor, err := unix.Openat2(r.descriptor, below, &how)
	return descriptor, err == nil
}

package mapping

import "golang.org/x/sys/unix"

// preferHugePages spares a large copy a fault for every 4 KiB, which costs more
// than the copying does.
func preferHugePages(data []byte) {
	_ = unix.Madvise(data, unix.MADV_HUGEPAGE) // It is only a hint.
}

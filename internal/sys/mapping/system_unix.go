//go:build unix && !aix

package mapping

import (
	"os"
	"slices"

	"github.com/edsrzf/mmap-go"
	"golang.org/x/sys/unix"
)

func mapFile(file *os.File, size int) ([]byte, error) {
	return mmap.MapRegion(file, size, mmap.RDONLY, 0, 0)
}

func mapMemory(size int) ([]byte, error) {
	data, err := mmap.MapRegion(nil, size, mmap.COPY, mmap.ANON, 0)
	if err == nil {
		preferHugePages(data)
	}
	return data, err
}

func unmap(data []byte) {
	dropPages(data)
	region := mmap.MMap(data)
	_ = region.Unmap() // It fails only for a range that was never mapped.
}

// dropPages works in steps, since the kernel may keep the process's other
// threads from mapping memory during each.
func dropPages(data []byte) {
	const step = 4 << 20
	for pages := range slices.Chunk(data, step) {
		_ = unix.Madvise(pages, unix.MADV_DONTNEED) // If refused, the pages go with the mapping.
	}
}

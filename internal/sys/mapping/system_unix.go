//go:build unix && !aix

package mapping

import (
	"os"

	"github.com/edsrzf/mmap-go"
	"golang.org/x/sys/unix"
)

func mapFile(file *os.File, size int) ([]byte, error) {
	return mmap.MapRegion(file, size, mmap.RDONLY, 0, 0)
}

func unmap(data []byte) {
	region := mmap.MMap(data)
	_ = region.Unmap() // It fails only for a range that was never mapped.
}

func dropPages(data []byte) {
	_ = unix.Madvise(data, unix.MADV_DONTNEED) // If refused, the pages go with the mapping.
}

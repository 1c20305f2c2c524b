//go:build !unix || aix

package mapping

import (
	"errors"
	"os"
)

// Windows can map a file, but then refuses to replace or delete it.
func mapFile(*os.File, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func mapMemory(int) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) {}

func dropPages([]byte) {}

//go:build !unix

package atomicfile

import (
	"errors"
	"os"
)

// Only Unix has names for open descriptors.
func descriptorOf(string) (int, bool) { return 0, false }

func duplicate(int) (*os.File, error) { return nil, errors.ErrUnsupported }

// syncDirectory has nothing to do where a directory can't be synced.
func syncDirectory(string) error { return nil }

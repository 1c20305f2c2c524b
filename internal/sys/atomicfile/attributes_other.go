//go:build unix && !linux && !darwin

package atomicfile

import "os"

// The other Unix systems each have calls of their own for these.

func keepAttributes(*os.File, string) []error { return nil }

func keepAccessList(*os.File, string) error { return nil }

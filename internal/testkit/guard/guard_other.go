//go:build !unix

package guard

import "testing"

// New returns plain memory: only Unix hosts get guard pages.
func New(_ testing.TB, size int) Region { return Region{make([]byte, size)} }

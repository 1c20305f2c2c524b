//go:build !windows

package cli

import "os"

// enableEscapes has nothing to switch on outside Windows.
func enableEscapes(*os.File) bool { return true }

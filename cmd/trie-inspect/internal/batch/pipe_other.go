//go:build !linux

package batch

import (
	"io"
	"os"
)

func widenWhenBusy(pipe *os.File) io.Writer { return pipe }

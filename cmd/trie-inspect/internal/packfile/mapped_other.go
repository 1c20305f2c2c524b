//go:build !unix

package packfile

import (
	"errors"
	"os"
)

// mayBeMapped is false where a pack is always a private copy.
const mayBeMapped = false

type stamp struct{ size int64 }

func stampOf(*os.File) (stamp, error) { return stamp{}, errors.ErrUnsupported }

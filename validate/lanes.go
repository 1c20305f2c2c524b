package validate

import "github.com/triepack/triepack/internal/tables"

func checkLanes(*tables.Pack) error { return nil }

func verifyLanes(*tables.Pack) error { return nil }

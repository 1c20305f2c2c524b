package validate

import "github.com/triepack/triepack/internal/tables"

func checkFilter(*tables.Pack) error { return nil }

func verifyFilter(*tables.Pack) error { return nil }

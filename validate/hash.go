package validate

import "github.com/triepack/triepack/internal/tables"

func checkHash(*tables.Pack) error { return nil }

func verifyHash(*tables.Pack) error { return nil }

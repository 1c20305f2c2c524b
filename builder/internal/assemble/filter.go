package assemble

import "github.com/triepack/triepack/internal/tables"

func buildFilter(*tables.Pack) tables.Filter { return tables.Filter{} }

func (w *writer) writeFilter(*tables.Filter) offset { return 0 }

package assemble

import "github.com/triepack/triepack/internal/tables"

func buildLanes(*tables.Pack) tables.Lanes { return tables.Lanes{} }

func (w *writer) writeLanes(*tables.Lanes) offset { return 0 }

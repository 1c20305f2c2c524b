package report

import (
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/internal/flat"
)

const mapRows = 12

// byteMap lays the file out in rows, as text runs down a page.
type byteMap []mapRow

type mapRow struct {
	Offset int
	Pieces []piece
}

// piece is the part of a field that lies in one row.
type piece struct {
	Section string
	Field   flat.Field
	// Left and Width are percentages of the row.
	Left, Width float64
	// Labelled is set on a field's first piece that has room for its name.
	Labelled bool
}

func mapBytes(sections []anatomy.Section, size int) byteMap {
	rowBytes := (size-1)/mapRows + 1
	rows := make(byteMap, mapRows)
	for i := range rows {
		rows[i].Offset = i * rowBytes
	}
	percent := func(bytes int) float64 { return 100 * float64(bytes) / float64(rowBytes) }
	for _, section := range sections {
		for _, field := range section.Fields {
			const percentPerLetter = 0.85
			named := false
			for start, end := field.Offset, field.Offset+field.Size; start < end; {
				row := &rows[start/rowBytes]
				length := min(end-start, rowBytes-start%rowBytes)
				labelled := !named && percent(length) > percentPerLetter*float64(len(anatomy.Path(field))+1)
				row.Pieces = append(row.Pieces, piece{section.Name, field, percent(start % rowBytes), percent(length), labelled})
				start, named = start+length, named || labelled
			}
		}
	}
	return rows
}

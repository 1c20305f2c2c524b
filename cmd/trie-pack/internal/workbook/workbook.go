// Package workbook reads one sheet of an Excel workbook as the text that its cells show.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// maxCells counts the empty cells to the left of a filled one too, since a
	// few bytes can put a cell in column 16,384.
	maxCells = 1 << 24
	// maxTextBytes counts a string once for each cell that shares it.
	maxTextBytes = 512 << 20
)

// A Sheet is the cells of a worksheet, row by row from row 1.
type Sheet struct {
	Name     string
	Rows     [][]string
	Warnings []string
}

// Is reports whether a zip archive is a workbook.
func Is(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return partName(f) == "xl/workbook.xml" })
}

func partName(f *zip.File) string { return strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/")) }

// Read returns the sheet that choice names or numbers from 1; if it is empty,
// the first visible sheet that has cells. The archive is the one in data, and
// the caller has limited its unpacked size.
func Read(data []byte, archive *zip.Reader, choice string) (sheet Sheet, err error) {
	// The library trusts indexes that a damaged workbook gets wrong.
	defer func() {
		if fault := recover(); fault != nil {
			err = damaged(fmt.Errorf("%v", fault))
		}
	}()
	survey, err := takeSurvey(archive)
	if err != nil {
		return sheet, damaged(err)
	}
	if survey.sharedBytes > maxTextBytes {
		return sheet, fmt.Errorf("the text of the workbook's cells is past the limit of %d MiB", maxTextBytes>>20)
	}
	// Sheets stay in memory, so that an interrupt leaves no temporary files.
	const noLimit = 1 << 40
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: noLimit, UnzipXMLSizeLimit: noLimit})
	if err != nil {
		return sheet, damaged(err)
	}
	defer book.Close()
	if choice == "" {
		sheet, err = readFirst(book)
	} else if sheet.Name, err = choose(book.GetSheetList(), choice); err == nil {
		sheet.Rows, err = readRows(book, sheet.Name, excelize.TotalRows)
	}
	if survey.uncomputed != "" {
		sheet.Warnings = append(sheet.Warnings, fmt.Sprintf("a formula, in cell %s of a sheet, was saved without its result "+
			"and reads as empty; open the workbook in a spreadsheet and save it", survey.uncomputed))
	}
	return sheet, err
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// choose prefers a name, since a sheet may be called "2".
func choose(names []string, choice string) (string, error) {
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, choice) }); i >= 0 {
		return names[i], nil
	}
	if n, err := strconv.Atoi(choice); err == nil && 1 <= n && n <= len(names) {
		return names[n-1], nil
	}
	return "", fmt.Errorf("there is no sheet %q; the sheets are %s", choice, showSheets(names))
}

func showSheets(names []string) string {
	shown := make([]string, len(names))
	for i, name := range names {
		shown[i] = fmt.Sprintf("%d %q", i+1, name)
	}
	return strings.Join(shown, ", ")
}

func readFirst(book *excelize.File) (sheet Sheet, err error) {
	names := book.GetSheetList()
	if len(names) == 0 {
		return sheet, damaged(errors.New("it has no sheets"))
	}
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		wanted := excelize.TotalRows
		if sheet.Rows != nil {
			wanted = 1
		}
		switch rows, err := readRows(book, name, wanted); {
		case err != nil:
			return sheet, err
		case rows == nil:
		case sheet.Rows == nil:
			sheet.Name, sheet.Rows = name, rows
		default:
			sheet.Warnings = []string{fmt.Sprintf("read only the sheet %q; choose with --sheet among %s", sheet.Name, showSheets(names))}
			return sheet, nil
		}
	}
	return sheet, nil
}

// readRows stops after the wanted number of rows that have cells. It returns nil if none has.
func readRows(book *excelize.File, name string, wanted int) ([][]string, error) {
	cursor, err := book.Rows(name)
	if err != nil {
		return nil, damaged(err)
	}
	defer cursor.Close()
	var rows [][]string
	cells := 0
	for number := 1; wanted > 0 && cursor.Next(); number++ {
		row, err := cursor.Columns()
		if err != nil {
			return nil, damaged(err)
		}
		if cells += len(row); cells > maxCells {
			return nil, fmt.Errorf("the sheet %q is past the limit of %d cells; save it as CSV", name, maxCells)
		}
		if len(row) > 0 {
			rows = append(append(rows, make([][]string, number-1-len(rows))...), row)
			wanted--
		}
	}
	if err := cursor.Error(); err != nil {
		return nil, damaged(err)
	}
	return rows, nil
}

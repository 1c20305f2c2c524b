package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
)

// A survey is what the library does not tell. It takes broken XML for the end
// of a sheet, reads a formula without a result as an empty cell, and copies a
// shared string for every cell that refers to it.
type survey struct {
	uncomputed  string // the first cell with a formula and no result
	sharedBytes int64  // of all those copies

	lengths []int64 // of the shared strings
	cell    cell
}

// A cell is what has been seen of <c r="B2" t="str"><f>formula</f><v>result</v></c>.
type cell struct {
	place, kind                     string
	hasFormula, inResult, hasResult bool
}

func takeSurvey(archive *zip.Reader) (*survey, error) {
	s := &survey{}
	if err := walk(archive, "xl/sharedstrings.xml", s.followStrings); err != nil {
		return nil, err
	}
	return s, walk(archive, "xl/worksheets/*.xml", s.followSheet)
}

// walk visits the tokens of the parts whose names match a pattern.
func walk(archive *zip.Reader, pattern string, visit func(xml.Token)) error {
	for _, part := range archive.File {
		if matches, _ := path.Match(pattern, partName(part)); matches {
			if err := walkPart(part, visit); err != nil {
				return fmt.Errorf("%s: %w", part.Name, err)
			}
		}
	}
	return nil
}

func walkPart(part *zip.File, visit func(xml.Token)) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	for decoder := xml.NewDecoder(content); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		visit(token)
	}
}

func (s *survey) followStrings(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		if token.Name.Local == "si" {
			s.lengths = append(s.lengths, 0)
		}
	case xml.CharData:
		if len(s.lengths) > 0 {
			s.lengths[len(s.lengths)-1] += int64(len(token))
		}
	}
}

func (s *survey) followSheet(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		switch token.Name.Local {
		case "c":
			s.cell = cell{place: attribute(token, "r"), kind: attribute(token, "t")}
		case "f":
			s.cell.hasFormula = true
		case "v", "is":
			s.cell.inResult, s.cell.hasResult = true, s.cell.kind == "str" // A text may be empty.
		}
	case xml.CharData:
		s.cell.hasResult = s.cell.hasResult || s.cell.inResult
		if s.cell.inResult && s.cell.kind == "s" {
			// What is no number is string 0 to the library too.
			if i, _ := strconv.Atoi(string(bytes.TrimSpace(token))); 0 <= i && i < len(s.lengths) {
				s.sharedBytes += s.lengths[i]
			}
		}
	case xml.EndElement:
		s.cell.inResult = s.cell.inResult && token.Name.Local != "v"
		if token.Name.Local == "c" && s.cell.hasFormula && !s.cell.hasResult {
			s.uncomputed = cmp.Or(s.uncomputed, s.cell.place, "?")
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

package dump

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/validate"
)

// Damage is what a deep check found wrong with a pack.
type Damage struct {
	// Refusal is the first check that failed.
	Refusal *format.Error
	// Fault is the first check that fails apart from the checksum, if any does.
	Fault *format.Error
	// Offset is that of the first bad byte, or -1 if it could not be located.
	Offset int

	was int // that byte's right value, or -1 if unknown
}

// Diagnose checks data in depth. It returns nil for a sound pack, and an error
// for one that this release or host cannot judge.
func Diagnose(data []byte) (*Damage, error) {
	err := validate.Verify(data)
	var refusal *format.Error
	if !errors.As(err, &refusal) {
		return nil, err
	}
	d := &Damage{Refusal: refusal, Fault: refusal, Offset: refusal.Offset, was: -1}
	if !errors.Is(err, format.ErrChecksum) && !errors.Is(err, format.ErrNewer) {
		return d, nil
	}
	resealed := bytes.Clone(data)
	section.Seal(resealed)
	if bytes.Equal(resealed, data) {
		return nil, err // It is whole, and really is newer.
	}
	if errors.Is(err, format.ErrChecksum) {
		d.locate(data, resealed)
	}
	return d, nil
}

// locate looks behind a wrong checksum, which says only that some byte changed.
func (d *Damage) locate(data, resealed []byte) {
	d.Fault, d.Offset = nil, -1
	if errors.As(validate.Verify(resealed), &d.Fault) {
		d.Offset = d.Fault.Offset
	}
	if repair, ok := pinpoint(data, d.Refusal.Offset, d.Offset); ok {
		d.Offset, d.was = repair.offset, int(repair.value)
	}
}

// Lines describes the damage, given what could be read.
func (d *Damage) Lines(file File) []string {
	lines := []string{d.Refusal.Error()}
	if d.Offset < 0 {
		return append(lines, "the tables agree with each other, so the change is where no other check sees it, as in a value or a name")
	}
	if d.Fault != nil && d.Fault != d.Refusal {
		lines = append(lines, d.Fault.Error())
	}
	bad := fmt.Sprintf("first bad byte: offset %d%s", d.Offset, place(file.Fields, d.Offset, len(file.Pack.Bytes)))
	if d.was >= 0 {
		bad += fmt.Sprintf("; the checksum holds if it is %02x", d.was)
	}
	return append(append(lines, bad), hexAround(file.Pack.Bytes, d.Offset)...)
}

func place(fields []flat.Field, offset, size int) string {
	if offset >= size {
		return ", where the file ends"
	}
	for _, field := range fields {
		if offset < field.Offset || offset >= field.Offset+field.Size {
			continue
		}
		if field.Count == 1 {
			return ", in " + anatomy.Path(field)
		}
		return fmt.Sprintf(", in %s[%d]", anatomy.Path(field), (offset-field.Offset)/(field.Size/field.Count))
	}
	return ""
}

// hexAround shows the rows of bytes before, at and after an offset, with a mark under it.
func hexAround(data []byte, offset int) []string {
	const width = 16
	var lines []string
	row := offset / width * width
	for start := max(row-width, 0); start <= min(row+width, len(data)); start += width {
		if start < len(data) || start == row {
			lines = append(lines, fmt.Sprintf("%10d  % x", start, data[start:min(start+width, len(data))]))
		}
		if start == row {
			lines = append(lines, strings.Repeat(" ", 12+3*(offset-row))+"^^")
		}
	}
	return lines
}

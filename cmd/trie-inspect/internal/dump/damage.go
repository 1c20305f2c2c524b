package dump

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/tables"
	"github.com/triepack/triepack/validate"
)

// Damage is what a deep check found wrong with a pack.
type Damage struct {
	// Refusal is the first check that failed.
	Refusal *format.Error
	// Fault points at the first bad byte. It differs from Refusal when that is
	// a wrong checksum, which says only that some byte changed.
	Fault *format.Error
}

// Diagnose checks data in depth. It returns nil for a sound pack, and an error
// for one that this release or host cannot judge.
func Diagnose(data []byte) (*Damage, error) {
	err := validate.Verify(data)
	var refusal *format.Error
	if !errors.As(err, &refusal) {
		return nil, err
	}
	damage := &Damage{refusal, refusal}
	if !errors.Is(err, format.ErrChecksum) && !errors.Is(err, format.ErrNewer) {
		return damage, nil
	}
	resealed := bytes.Clone(data)
	tables.Seal(resealed)
	if bytes.Equal(resealed, data) {
		return nil, err // It is whole, and really is newer.
	}
	errors.As(validate.Verify(resealed), &damage.Fault)
	return damage, nil
}

// Located reports whether Fault says where the damage is.
func (d *Damage) Located() bool { return !errors.Is(d.Fault, format.ErrChecksum) }

// Lines describes the damage, given what could be read.
func (d *Damage) Lines(file File) []string {
	data, fields := file.Pack.Bytes, file.Fields
	lines := []string{d.Refusal.Error()}
	if !d.Located() {
		return append(lines, "The tables agree with each other, so the change is in bytes that no other check covers: a value, a name, padding or the checksum itself.")
	}
	if d.Fault != d.Refusal {
		lines = append(lines, d.Fault.Error())
	}
	lines = append(lines, fmt.Sprintf("first bad byte: offset %d%s", d.Fault.Offset, place(fields, d.Fault.Offset, len(data))))
	return append(lines, hexAround(data, d.Fault.Offset)...)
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

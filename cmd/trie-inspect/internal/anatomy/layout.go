// Package anatomy describes the parts of a pack, for all the verbs that show them.
package anatomy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
)

const (
	// Header is the section of the root table's own fields.
	Header = "header"
	// Framing is the bytes that belong to no field: FlatBuffers' offsets,
	// vtables, lengths and padding.
	Framing = "framing"
)

// Section is one of the root's tables, with all the fields below it.
type Section struct {
	Name   string
	Size   int
	Share  float64 // of the file, in percent
	Fields []flat.Field
}

// SectionOf names a field's section.
func SectionOf(field flat.Field) string {
	section, _, _ := strings.Cut(field.Section, ".")
	return cmp.Or(section, Header)
}

// Path names a field in full, as errors do.
func Path(field flat.Field) string {
	if field.Section == "" {
		return field.Name
	}
	return field.Section + "." + field.Name
}

// SectionsOf returns the sections of a sound pack.
func SectionsOf(p *section.Pack) []Section {
	_, fields := section.Salvage(p.Bytes)
	return Sections(fields, len(p.Bytes))
}

// Sections groups the fields of a file of the given size. Framing comes last.
func Sections(fields []flat.Field, fileSize int) []Section {
	var sections []Section
	framing := fileSize
	for _, field := range fields {
		name := SectionOf(field)
		i := slices.IndexFunc(sections, func(s Section) bool { return s.Name == name })
		if i < 0 {
			i, sections = len(sections), append(sections, Section{Name: name})
		}
		sections[i].Size += field.Size
		sections[i].Fields = append(sections[i].Fields, field)
		framing -= field.Size
	}
	// In a crafted file, fields may overlap.
	sections = append(sections, Section{Name: Framing, Size: max(framing, 0)})
	for i := range sections {
		sections[i].Share = 100 * float64(sections[i].Size) / float64(max(fileSize, 1))
	}
	return sections
}

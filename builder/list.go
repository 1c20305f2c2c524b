package builder

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/source/list"
	"github.com/triepack/triepack/builder/internal/source/text"
	"github.com/triepack/triepack/format"
)

// AddFile is [Builder.AddList] for the file at path.
func (b *Builder) AddFile(path string, options ListOptions) error {
	file, err := b.openSource(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return b.AddList(path, file, options)
}

// AddList reads a source of less than 2 GiB to its end and adds its keys, or
// its dialect if its format is [TOML]. The name's extension gives the format,
// and errors in the source start with "name:line:".
//
// Byte-order marks, UTF-16, any line ends, blank lines and spaces around keys
// make no difference, except that keys in JSON are taken as written.
func (b *Builder) AddList(name string, r io.Reader, options ListOptions) error {
	if err := options.check(); err != nil {
		return err
	}
	layout := cmp.Or(options.Format, FormatOf(name))
	if layout == TOML && options.Allow {
		return fmt.Errorf("%s: allowed phrases come from a list, not a dialect", name)
	}
	data, err := readSource(name, r, limitOf(layout))
	if err != nil {
		return err
	}
	source, err := text.Decode(name, data, options.Encoding)
	// A single-byte encoding decodes anything, and a tar archive of lists is valid UTF-8.
	if err != nil || bytes.IndexByte(data[:min(len(data), 512)], 0) >= 0 {
		if err := refuseBinary(name, data); err != nil {
			return err
		}
	}
	if err != nil {
		if layout == Hunspell || strings.HasSuffix(list.PlainName(name), ".dic") {
			return fmt.Errorf("%w; a Hunspell dictionary's encoding is on the SET line of its .aff file", err)
		}
		return err
	}
	if layout == TOML {
		err = b.AddDialectSource(name, source)
	} else {
		err = b.addEntries(name, options, func(add func(list.Entry) error) (list.Report, error) {
			return list.Read(name, source, options.forReader(name), add)
		})
	}
	if err != nil {
		return err
	}
	if text.Overrides(data, options.Encoding) {
		b.sourceWarnings = append(b.sourceWarnings, fmt.Sprintf("%s: read as %s, though it is valid UTF-8; "+
			"if it is UTF-8, its keys are garbled", name, options.Encoding))
	}
	return nil
}

// AddTable adds the keys of a table that is in cells already, such as a sheet
// of a workbook or the result of a query. Its header, titles and totals are
// found as in a CSV file, and messages count its rows as lines.
func (b *Builder) AddTable(name string, rows [][]string, options ListOptions) error {
	if err := options.check(); err != nil {
		return err
	}
	return b.addEntries(name, options, func(add func(list.Entry) error) (list.Report, error) {
		return list.ReadGrid(name, rows, options.forReader(name), add)
	})
}

// lists is what a Builder has learnt from its lists, apart from their keys.
type lists struct {
	notes     []string
	hostNames bool // a list of hosts asks for ASCII case
}

func (b *Builder) addEntries(name string, options ListOptions, read func(add func(list.Entry) error) (list.Report, error)) error {
	target := &b.entries
	if options.Allow {
		target = &b.allowed
	}
	before := target.Len()
	return b.allOrNothing(func() error {
		report, err := read(func(e list.Entry) error {
			if e.Allowed || options.Allow {
				return b.allowed.Add(keys.Entry{Key: e.Key, Source: name, Line: e.Line})
			}
			return b.entries.Add(keys.Entry{Key: e.Key, Value: e.Value, HasValue: e.HasValue, Source: name, Line: e.Line})
		})
		if err != nil {
			return err
		}
		if target.Len() == before {
			report.Warnings = append(report.Warnings, name+": the list is empty")
		}
		b.sourceWarnings = append(b.sourceWarnings, report.Warnings...)
		b.lists.notes = append(b.lists.notes, report.Notes...)
		if (report.Format == list.Hosts || report.Format == list.Adblock) && !options.Allow && !options.ExactCase {
			b.lists.hostNames = true
		}
		return nil
	})
}

// listCase returns the case of a pack that has no dialect.
func (b *Builder) listCase() format.Case {
	if b.lists.hostNames && b.options.Case == format.Exact {
		return format.ASCII
	}
	return b.options.Case
}

// Notes returns what is worth knowing about how the sources so far were read,
// such as that one was a hosts file. Unlike [Builder.Warnings], these lines
// leave nothing in doubt.
func (b *Builder) Notes() []string {
	notes := slices.Clone(b.lists.notes)
	if b.dialect == nil && b.listCase() != b.options.Case {
		notes = append(notes, "the keys are names of hosts, so the pack's case is ascii; --case chooses another")
	}
	return notes
}

package list

import (
	"bytes"
	"regexp"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/source/text"
)

// FuzzRead gets far deeper into the readers than the builder's FuzzList, which
// builds two packs for each input. Keys must be whole characters, come in order
// and have the lines that the text gives them; errors must have a line.
func FuzzRead(f *testing.F) {
	formats, columns := []string{"", Text, TSV, CSV, JSON, JSONL, Hosts, Adblock, Hunspell}, []string{"", "1", "2", "k", "v"}
	for format := range formats {
		f.Add([]byte("T\n\"k\";v\n a;\"1\n\"\"\"\uFEFFb;2\n#c\n"), uint8(format), uint8(23), uint8(0))
		f.Add([]byte("sep=|\nk\tv\na\t1\r$\"\\n\"\t2 # c\n"), uint8(format), uint8(0), uint8(2))
		f.Add([]byte(`{"a": "\ud83d\ude00", "b": null, "c": 1}`), uint8(format), uint8(1), uint8(5))
		f.Add([]byte("[{\"k\":\"a\",\"v\":1,\"w\":[{}]},[2],\"b\"]\n"), uint8(format), uint8(23), uint8(0))
		f.Add([]byte("2\n0.0.0.0 a.b # c\n! Title: t\n@@||a.b^$all\nw/S po:x\n"), uint8(format), uint8(0), uint8(0))
		f.Add([]byte("k v\na 1\n\"b c\" 2,5\nTotal 3,5\n"), uint8(format), uint8(23), uint8(64))
	}
	placed := regexp.MustCompile(`^f:[1-9][0-9]*: `)
	f.Fuzz(func(t *testing.T, data []byte, format, column, settings uint8) {
		source, err := text.Decode("f", data, "")
		if err != nil {
			return
		}
		options := Options{
			Format: formats[int(format)%len(formats)], Column: columns[column%5], ValueColumn: columns[column/5%5],
			Raw: settings&1 != 0, Comment: "#"[:settings>>1&1], Header: Header(settings >> 2 % 3),
			Delimiter: []string{"", Blanks, "->", "→"}[settings>>6], Footer: int(settings >> 5 & 1), ByName: format > 127,
		}
		original, lines, last := slices.Clone(source), bytes.Split(source, []byte{'\n'}), 1
		report, err := Read("f", source, options, func(e Entry) error {
			if e.Line < last || e.Line > len(lines) || len(lines[e.Line-1]) == 0 {
				t.Fatalf("%q is on line %d, after line %d", e.Key, e.Line, last)
			}
			// Only an escape can spell part of a character.
			if (!utf8.Valid(e.Key) || !utf8.Valid(e.Value)) && !bytes.Contains(source, []byte(`$"`)) {
				t.Fatalf("a character is cut in %q or %q", e.Key, e.Value)
			}
			last = e.Line
			return nil
		})
		messages := report.Warnings
		if err != nil {
			messages = append(messages, err.Error())
		}
		for _, message := range messages {
			if !placed.MatchString(message) {
				t.Fatalf("%q has no place", message)
			}
		}
		if !bytes.Equal(source, original) {
			t.Fatal("reading changed the text")
		}
	})
}

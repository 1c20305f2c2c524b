package list

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

var (
	wordCount = lazy.Regexp(`^([0-9]{1,9})(?:\t|\s+#|$)`)
	// morphology starts the fields after a stem, as in "drank st:drink".
	morphology  = lazy.Regexp(`\t| +[a-zA-Z]{2}:`)
	flaggedStem = lazy.Regexp(`^\pL[^/\s]*/[^/\s]+(?:\s|$)`)
)

// readHunspell takes the stems of a .dic, whose first line is their number and
// whose others are like "walk/DGS po:verb".
func (r *reader) readHunspell() error {
	r.notef("read as a Hunspell dictionary: the keys are its stems, and affixes are not applied (walk, but not walked)")
	first := true
	return r.eachLine(func(line []byte, number int) error {
		isCount := first && wordCount().Match(trim(line))
		first = false
		// Hunspell has no comments, so dictionaries make do with lines that can't be words.
		if isCount || len(line) == 0 || isBlank(line[0]) || line[0] == '/' || line[0] == '#' {
			return nil
		}
		key := stem(line)
		if len(key) == 0 {
			return nil
		}
		r.inspectKey(key, number)
		return r.emit(Entry{Key: key, Line: number})
	})
}

func stem(line []byte) []byte {
	if bytes.ContainsAny(line, "\t:") {
		if at := morphology().FindIndex(line); at != nil {
			line = line[:at[0]]
		}
	}
	for i, b := range line {
		if b == '/' && (i == 0 || line[i-1] != '\\') {
			line = line[:i]
			break
		}
	}
	if bytes.IndexByte(line, '\\') >= 0 {
		line = bytes.ReplaceAll(line, []byte(`\/`), []byte("/"))
	}
	return trim(line)
}

// isHunspell wants a number on the first line, and two more signs out of three:
// the extension, stems with flags, and about that number of lines.
func (r *reader) isHunspell(lines lineSample) bool {
	if len(lines) < 2 {
		return false
	}
	match := wordCount().FindSubmatch(lines[0].text)
	if match == nil {
		return false
	}
	stated, _ := strconv.Atoi(string(match[1]))
	actual := bytes.Count(trim(r.text), []byte{'\n'})
	named := strings.HasSuffix(PlainName(r.name), ".dic")
	flagged := 10*len(lines[1:].filter(flaggedStem().Match)) >= len(lines)-1
	counted := max(stated-actual, actual-stated) <= actual/10
	if named && (flagged || counted) || flagged && counted {
		return true
	}
	onlyCount := stated == actual && len(lines.filter(number().Match)) == 1
	if flagged || onlyCount {
		r.warnf(lines[0].number, "this looks like a Hunspell dictionary, with the number of its words first; "+
			"pass --format hunspell if it is, or --format txt if not")
	}
	return false
}

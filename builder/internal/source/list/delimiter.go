package list

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

const (
	// Delimiters are the characters that spreadsheets put between the cells of a CSV file.
	Delimiters = ",;\t|"
	// Blanks is the delimiter that stands for any run of spaces and tabs.
	Blanks = "space"
)

func isStandard(delimiter string) bool {
	return len(delimiter) == 1 && strings.Contains(Delimiters, delimiter)
}

var delimiterLine = lazy.Regexp(`^"?(?i:sep)=([` + Delimiters + `])"?[` + Delimiters + `]*$`)

// takeDelimiterLine honours the first line "sep=;" that Excel defines, and blanks it.
func (r *reader) takeDelimiterLine() {
	first, _, _ := bytes.Cut(r.text, []byte{'\n'})
	if match := delimiterLine().FindSubmatch(first); match != nil {
		r.Delimiter = cmp.Or(r.Delimiter, string(match[1]))
		r.text = r.text[len(first):]
	}
}

// chooseDelimiter returns the sample that was split the right way.
func (r *reader) chooseDelimiter() (*sample, error) {
	candidates := strings.Split(Delimiters, "")
	if r.Format == TSV {
		candidates = []string{"\t"}
	} else if r.Delimiter != "" {
		candidates = []string{r.Delimiter}
	}
	var samples []*sample
	for _, delimiter := range candidates {
		samples = append(samples, r.sample(delimiter))
	}
	if s := r.withWidestHeader(samples); s != nil {
		return s, nil
	}
	slices.SortStableFunc(samples, func(a, b *sample) int { return r.regularity(b) - r.regularity(a) })
	best := samples[0]
	if len(samples) > 1 && r.regularity(best) > 0 {
		if next := samples[1]; r.regularity(next) == r.regularity(best) && next.err == nil && best.err == nil {
			return nil, r.unclearDelimiter(best, next)
		}
		if _, rows := best.usual(width); rows == 0 && best.delimiter != "," {
			// Each row ends in it, as a list of HTML entities does.
			return nil, r.unclearDelimiter(best, r.sample(","))
		}
	}
	return best, best.err
}

func (r *reader) unclearDelimiter(one, other *sample) error {
	return r.errorf(one.rows[0].line, "unclear whether %q or %q is between the cells; choose with --delimiter",
		one.delimiter[0], other.delimiter[0])
}

// withWidestHeader returns the sample that has the named columns, if there are any.
func (r *reader) withWidestHeader(samples []*sample) *sample {
	var best *sample
	widest := 0
	for _, s := range samples {
		if header := s.findHeader(r.columnNames()); header >= 0 && len(s.rows[header].cells) > widest {
			best, widest = s, len(s.rows[header].cells)
		}
	}
	return best
}

// regularity scores a delimiter by the rows that it splits alike, and then by
// whether it gets through the quotes. One that few rows have is part of their
// keys, unless a second column was asked for.
func (r *reader) regularity(s *sample) int {
	_, rows := s.usual(func(cells [][]byte) int { return len(cells) })
	oneColumnWillDo := r.ValueColumn == "" && (r.Column == "" || r.Column == "1")
	if rows == 0 || 2*rows < len(s.rows) && oneColumnWillDo {
		return 0
	}
	if s.err != nil {
		return 2*rows - 1
	}
	return 2 * rows
}

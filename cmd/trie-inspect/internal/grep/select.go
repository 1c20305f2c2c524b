package grep

import (
	"bytes"
	"iter"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
	"github.com/triepack/triepack/scan"
)

const (
	// restartBytes is the rest of a matching line past which it is cheaper to
	// restart the search at the next line than to go through more matches.
	restartBytes = 256
	// fewKeys is the most keys for which, under -x, a search rules lines out
	// faster than a look-up of each.
	fewKeys = 1000
)

var lineFeed = []byte{'\n'}

type span struct{ start, end int }

// A selection is the selected lines of a text of whole lines.
type selection struct {
	// runs are the longest stretches of selected lines, with their LFs.
	runs  []span
	count int
	// matches are those in the runs, if they were asked for.
	matches    []span
	hasMatches bool
}

func (s *selection) clear() { s.runs, s.count, s.matches = s.runs[:0], 0, s.matches[:0] }

func (s *selection) add(start, end int) {
	s.count++
	if last := len(s.runs) - 1; last >= 0 && s.runs[last].end == start {
		s.runs[last].end = end
	} else {
		s.runs = append(s.runs, span{start, end})
	}
}

// forgetLine takes back the line at start, which is the last to have been looked at.
func (s *selection) forgetLine(start int) {
	if last := len(s.runs) - 1; last >= 0 && s.runs[last].end > start {
		s.count--
		if s.runs[last].end = start; s.runs[last].start == start {
			s.runs = s.runs[:last]
		}
	}
	for len(s.matches) > 0 && s.matches[len(s.matches)-1].start >= start {
		s.matches = s.matches[:len(s.matches)-1]
	}
}

// keepFirst keeps n of the lines, where there are more.
func (s *selection) keepFirst(text []byte, n int) {
	runs := s.runs
	s.runs, s.count = runs[:0], n
	for i := 0; n > 0; i++ {
		length, lines := firstLines(text[runs[i].start:runs[i].end], n)
		s.runs = append(s.runs, span{runs[i].start, runs[i].start + length})
		n -= lines
	}
}

// invert selects the other lines.
func (s *selection) invert(text []byte) {
	gaps, start := s.runs[:0], 0 // No gap is written before its run is read.
	for _, run := range s.runs {
		if start < run.start {
			gaps = append(gaps, span{start, run.start})
		}
		start = run.end
	}
	if start < len(text) {
		gaps = append(gaps, span{start, len(text)})
	}
	s.runs, s.count = gaps, bytes.Count(text, lineFeed)-s.count
}

// A selector searches with one version of the pack, on one goroutine at a time.
type selector struct {
	*Options
	*traits
	finder *scan.Finder
	batch  [32]scan.Match
}

// bind readies the selector for a version of the pack.
func (s *selector) bind(g *Grep, pack *scan.Pack) {
	if s.traits != nil && s.pack == pack {
		return
	}
	var options []scan.FindOption
	if g.WholeWords {
		options = append(options, scan.WholeWords)
	}
	s.Options, s.traits, s.finder = &g.Options, g.traitsOf(pack), pack.NewFinder(nil, options...)
}

// choose selects among the lines of text, which is empty or ends in LF.
func (s *selector) choose(text []byte, chosen *selection, withMatches bool) {
	chosen.clear()
	chosen.hasMatches = withMatches && !s.Invert && !s.WholeLines
	if s.lineByLine || s.WholeLines && s.pack.Len() > fewKeys {
		s.chooseByLine(text, 0, chosen)
	} else {
		s.chooseAtOnce(text, chosen)
	}
	if s.Invert {
		chosen.invert(text)
	}
}

// chooseByLine defines the result: each line from start on is searched alone, without its LF.
func (s *selector) chooseByLine(text []byte, start int, chosen *selection) {
	for start < len(text) {
		end := lineEnd(text, start)
		matched := false
		for m := range s.matchesIn(text[start : end-1]) {
			if matched = true; !chosen.hasMatches {
				break
			}
			chosen.matches = append(chosen.matches, span{start + m.start, start + m.end})
		}
		if matched {
			chosen.add(start, end)
		}
		start = end
	}
}

// chooseAtOnce searches many lines in one call, and looks for line ends only
// around the matches. It may stop at the first if that settles the file's report.
func (s *selector) chooseAtOnce(text []byte, chosen *selection) {
	oneIsEnough := s.needsOneLine() && !s.Invert
	for next := 0; next < len(text) && (!oneIsEnough || chosen.count == 0); {
		next = s.chooseFrom(text, next, chosen, oneIsEnough)
	}
}

// chooseFrom searches from the line at base, and returns the line to go on from.
func (s *selector) chooseFrom(text []byte, base int, chosen *selection, oneIsEnough bool) (next int) {
	batch := s.batch[:]
	if oneIsEnough {
		batch = batch[:1]
	}
	s.finder.Reset(text[base:])
	line := span{base, base} // the last one with a match
	for {
		n := s.finder.Fill(batch)
		for _, m := range batch[:n] {
			match := span{base + m.Start, base + m.End}
			if match.start >= line.end {
				line.start = line.end + pieces.LineStart(text[line.end:match.start])
				line.end = lineEnd(text, match.start)
				if !s.WholeLines || s.isKey(text[line.start:line.end-1]) {
					chosen.add(line.start, line.end)
				}
			}
			if match.end >= line.end {
				// The match takes in an LF. It does not count, and may hide some that do.
				next = lineEnd(text, match.end-1)
				chosen.forgetLine(line.start)
				s.chooseByLine(text[:next], line.start, chosen)
				return next
			}
			if chosen.hasMatches {
				chosen.matches = append(chosen.matches, match)
			}
		}
		switch {
		case n < len(batch):
			return len(text)
		case oneIsEnough && chosen.count > 0, !chosen.hasMatches && line.end-(base+batch[n-1].End) > restartBytes:
			return line.end
		}
	}
}

func (s *selector) isKey(line []byte) bool {
	_, found := s.pack.Lookup(line)
	return found
}

// matchesIn yields the matches in a line without its LF.
func (s *selector) matchesIn(line []byte) iter.Seq[span] {
	return func(yield func(span) bool) {
		if s.WholeLines {
			if s.isKey(line) {
				yield(span{0, len(line)})
			}
			return
		}
		s.finder.Reset(line)
		for s.finder.Fill(s.batch[:1]) > 0 {
			if !yield(span{s.batch[0].Start, s.batch[0].End}) {
				return
			}
		}
	}
}

// lineEnd returns the offset after the first LF at or past from.
func lineEnd(text []byte, from int) int { return from + bytes.IndexByte(text[from:], '\n') + 1 }

// firstLines returns the length of the first n lines of text, and how many there were.
func firstLines(text []byte, n int) (length, lines int) {
	for ; lines < n && length < len(text); lines++ {
		length = lineEnd(text, length)
	}
	return length, lines
}

// lastLines returns where the last n lines of text start, and how many there were.
func lastLines(text []byte, n int) (start, lines int) {
	for start = len(text); lines < n && start > 0; lines++ {
		start = pieces.LineStart(text[:start-1])
	}
	return start, lines
}

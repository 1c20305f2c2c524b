package grep

import (
	"bytes"
	"fmt"
	"math"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
	"github.com/triepack/triepack/scan"
)

// NoLimit is the value of [Options.MaxLines] without -m.
const NoLimit = math.MaxInt64

// maxLineBytes keeps a line that never ends, as a small compressed file can
// hold, from taking all memory. It is 1 GiB, and 256 MiB where an int has 32 bits.
const maxLineBytes = min(1<<30, math.MaxInt/8+1)

var errLongLine = fmt.Errorf("a line is past the limit of %d MiB; find takes lines of any length", maxLineBytes>>20)

// found is what a worker has learnt of a piece.
type found struct {
	selector selector
	// binary is set if the piece had a NUL.
	binary bool
	// body is the selection among the piece's whole lines, and lines their number under -n.
	body  selection
	lines int
	// joined is the delivery's room for the selection of one line.
	joined selection
}

// file is the search of one source.
type file struct {
	*Grep
	job     batch.Job
	printer printer

	// partial is the start of a line that no piece has ended yet.
	partial  []byte
	selected int64
	// resume is the offset after the last selected line.
	resume int64
	// binary is set from the first piece with a NUL on. passedOver is set if
	// that has ended the search of a file that was not named.
	binary, passedOver bool
	// withheld is set if a selected line was not printed, for being binary.
	withheld bool
	// beyondASCII is set if the pack has a key that a legacy code page would hide.
	beyondASCII bool
}

// File searches one source and prints its report.
func (g *Grep) File(job batch.Job) error {
	f, ok := g.files.Get().(*file)
	if !ok {
		f = new(file)
	}
	defer g.files.Put(f)
	*f = file{Grep: g, job: job, partial: f.partial[:0]}
	f.printer.start(&g.Options, job)
	stopsEarly := g.needsOneLine() || g.MaxLines != NoLimit
	err := g.pool.Run(job.Text, f, g.Keys.Watcher != nil || stopsEarly && job.Text.MayWait)
	if err == nil && len(f.partial) > 0 && !f.done() {
		err = f.endLastLine()
	}
	if err != nil {
		return err
	}
	return f.report()
}

// Search implements [pieces.Scan].
func (f *file) Search(piece *pieces.Piece[found]) error {
	found := &piece.Found
	found.binary = !f.BinaryAsText && bytes.IndexByte(piece.Data, 0) >= 0
	if found.binary {
		if f.job.Walked {
			return nil
		}
		endLinesAtNUL(piece.Data)
	}
	_, body, _ := piece.Lines()
	if f.LineNumbers {
		found.lines = bytes.Count(body, lineFeed)
	}
	return f.Keys.Use(func(pack *scan.Pack) {
		found.selector.bind(f.Grep, pack)
		found.selector.choose(body, &found.body, f.showsMatches())
	})
}

// endLinesAtNUL does as GNU grep does, so that binary data makes no endless line.
func endLinesAtNUL(data []byte) {
	for i, b := range data {
		if b == 0 {
			data[i] = '\n'
		}
	}
}

// Deliver implements [pieces.Scan].
func (f *file) Deliver(piece *pieces.Piece[found]) error {
	found := &piece.Found
	if f.binary = f.binary || found.binary; f.binary && f.job.Walked {
		f.passedOver = true
		return pieces.ErrEnough
	}
	head, body, tail := piece.Lines()
	if more, _, _ := bytes.Cut(piece.Data, lineFeed); len(f.partial)+len(more) > maxLineBytes {
		return errLongLine
	}
	err := f.Keys.Use(func(pack *scan.Pack) {
		found.selector.bind(f.Grep, pack)
		f.beyondASCII = found.selector.beyondASCII
		if len(head) > 0 {
			line := pieces.Extend(f.partial, head)
			f.partial = line[:0]
			f.takeLine(line, &found.selector, &found.joined)
		}
		f.take(body, found.lines, &found.body, &found.selector)
	})
	f.partial = pieces.Extend(f.partial, tail)
	switch {
	case err != nil:
		return err
	case f.job.Text.MayWait || f.Terminal:
		_ = f.job.Out.Flush() // Err tells below.
	}
	if f.done() {
		return pieces.ErrEnough
	}
	return f.job.Out.Err()
}

// endLastLine gives a last line the LF that it lacks.
func (f *file) endLastLine() error {
	return f.Keys.Use(func(pack *scan.Pack) {
		var s selector
		s.bind(f.Grep, pack)
		length := f.printer.offset + int64(len(f.partial))
		f.takeLine(pieces.Extend(f.partial, lineFeed), &s, new(selection))
		f.resume = min(f.resume, length)
	})
}

// takeLine is for a line that straddles pieces. It may be huge, so its matches
// are not stored, but found again as they are printed.
func (f *file) takeLine(line []byte, s *selector, chosen *selection) {
	s.choose(line, chosen, false)
	f.take(line, 1, chosen, s)
}

// take counts and prints the next lines of the text.
func (f *file) take(text []byte, lines int, chosen *selection, s *selector) {
	if f.done() {
		return
	}
	if left := f.MaxLines - f.selected; int64(chosen.count) > left {
		chosen.keepFirst(text, int(left))
	}
	if chosen.count > 0 {
		if f.selected == 0 {
			f.OnSelect()
		}
		f.selected += int64(chosen.count)
		f.resume = f.printer.offset + int64(chosen.runs[len(chosen.runs)-1].end)
	}
	switch {
	case f.Report != Lines:
	case f.binary && chosen.count > 0:
		f.withheld = true
	default:
		f.printer.print(text, chosen, s)
	}
	f.printer.pass(len(text), lines)
}

// done reports whether the rest of the text could change nothing.
func (f *file) done() bool {
	return f.withheld || f.passedOver || f.needsOneLine() && f.selected > 0 ||
		f.selected == f.MaxLines && f.printer.pending == 0
}

func (f *file) report() error {
	if f.passedOver {
		if f.selected == 0 {
			return nil
		}
		f.job.Warn("the search ended early, at a NUL byte; give -a to search binary files")
	}
	switch {
	case f.withheld:
		f.job.Out.StartGroup(nil)
		f.job.Note("binary file matches")
	case f.Report == Count:
		f.printer.printCount(f.selected)
	case f.Report == NameIfAny && f.selected > 0, f.Report == NameIfNone && f.selected == 0:
		f.printer.printName()
	case f.Report == StatusOnly && f.selected > 0:
		f.job.Out.Stop()
	}
	if file := f.job.Text.File; file != nil && f.selected == f.MaxLines {
		file.LeaveAt(f.resume)
	}
	if f.beyondASCII && !f.binary && f.job.Text.Legacy() {
		f.job.WarnOfLegacyText()
	}
	return nil
}

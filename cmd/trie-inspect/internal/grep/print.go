package grep

import (
	"bytes"
	"strconv"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/ordered"
)

// The marks that follow a line's name and numbers.
const (
	selectedMark = ':'
	contextMark  = '-'
)

// A printer prints the lines of one file. It ignores write errors, which its
// output remembers.
type printer struct {
	*Options
	colours *Palette // not nil
	out     *ordered.Output
	name    string

	// offset and line count the bytes and lines before the text at hand.
	offset, line int64
	// printed is the offset after the last line printed, or -1.
	printed int64
	// pending is how many lines of trailing context are still due.
	pending int
	// held is the last lines before the text at hand, if they may yet be needed
	// as leading context, and heldLines their number.
	held      []byte
	heldLines int

	// These are for the text at hand.
	selector *selector
	matches  []span // those of its selection that are yet to be printed
}

// A group is whole lines that are printed alike.
type group struct {
	text []byte
	// start is where text starts, counted from the text at hand.
	start int
	// line is the number of its first line, under -n.
	line int64
	mark byte
	// known is set if its matches are in printer.matches.
	known bool
}

func (p *printer) start(options *Options, job batch.Job) {
	*p = printer{Options: options, colours: options.Palette, out: job.Out, name: job.Name, printed: -1}
	if p.colours == nil {
		p.colours = &noColours
	}
	if job.Stdin {
		p.name = "(standard input)"
	} else if p.Terminal {
		p.name = cli.Visible(p.name)
	}
}

// pass moves on to the next text.
func (p *printer) pass(length, lines int) {
	p.offset, p.line = p.offset+int64(length), p.line+int64(lines)
}

// print prints the selected lines of text, with their context.
func (p *printer) print(text []byte, chosen *selection, s *selector) {
	p.selector, p.matches = s, chosen.matches
	counted, line := 0, p.line+1
	part := func(start, end int, mark byte) group {
		if p.LineNumbers {
			counted, line = start, line+int64(bytes.Count(text[counted:start], lineFeed))
		}
		return group{text[start:end], start, line, mark, mark == selectedMark && chosen.hasMatches}
	}
	next := 0 // the first line that is not printed
	trail := func(end int) {
		if length, lines := firstLines(text[next:end], p.pending); lines > 0 {
			p.printGroup(part(next, next+length, contextMark))
			next, p.pending = next+length, p.pending-lines
		}
	}
	for _, run := range chosen.runs {
		if p.Separators {
			trail(run.start)
			start, lines := lastLines(text[next:run.start], p.Before)
			p.lead(part(next+start, run.start, contextMark), p.Before-lines)
		}
		p.printGroup(part(run.start, run.end, selectedMark))
		next, p.pending = run.end, p.After
	}
	trail(len(text))
	p.hold(text[next:])
}

// lead prints leading context, after as many held lines as it is short of, and
// after a separator unless it follows on from the last line printed.
func (p *printer) lead(context group, short int) {
	start, lines := lastLines(p.held, short)
	earlier := group{text: p.held[start:], start: start - len(p.held), line: p.line + 1 - int64(lines), mark: contextMark}
	first := context.start
	if lines > 0 {
		first = earlier.start
	}
	switch {
	case p.printed < 0:
		p.out.StartGroup(p.appendSeparator(nil))
	case p.printed != p.offset+int64(first):
		p.out.Buffer = p.appendSeparator(p.out.Buffer)
	}
	p.printGroup(earlier)
	p.printGroup(context)
}

// hold keeps those of the lines that a later selected line may need as context.
func (p *printer) hold(text []byte) {
	start, lines := lastLines(text, p.Before)
	length, dropped := firstLines(p.held, lines-(p.Before-p.heldLines))
	p.held, p.heldLines = append(p.held[length:], text[start:]...), p.heldLines-dropped+lines
}

func (p *printer) printGroup(g group) {
	if len(g.text) == 0 {
		return
	}
	p.printed, p.held, p.heldLines = p.offset+int64(g.start+len(g.text)), p.held[:0], 0
	if !p.FileNames && !p.LineNumbers && !p.ByteOffsets && !p.showsMatches() && !p.Terminal {
		_, _ = p.out.Write(g.text)
		return
	}
	for len(g.text) > 0 {
		rest := g.text
		end := lineEnd(rest, 0)
		g.text = rest[:end-1]
		p.printLine(&g)
		_ = p.out.Spill()
		g.text, g.start, g.line = rest[end:], g.start+end, g.line+1
	}
}

// printLine prints a group of one line, which comes without its LF.
func (p *printer) printLine(g *group) {
	if !p.OnlyMatches {
		p.printPrefix(g, 0)
	}
	lineColour, matchColour := p.colours.of(g.mark == selectedMark, p.Invert)
	next := 0
	printMatch := func(m span) {
		if p.OnlyMatches {
			p.printPrefix(g, m.start)
		} else {
			p.out.Buffer = append(p.out.Buffer, lineColour.on...)
			p.printText(g.text[next:m.start])
		}
		p.paint(matchColour, g.text[m.start:m.end])
		if next = m.end; p.OnlyMatches {
			p.out.Buffer = append(p.out.Buffer, '\n')
		}
	}
	switch matching := (g.mark == selectedMark) != p.Invert; {
	case !matching || !p.OnlyMatches && matchColour.on == "":
	case g.known:
		for ; len(p.matches) > 0 && p.matches[0].start < g.start+len(g.text); p.matches = p.matches[1:] {
			printMatch(span{p.matches[0].start - g.start, p.matches[0].end - g.start})
		}
	default:
		for m := range p.selector.matchesIn(g.text) {
			printMatch(m)
		}
	}
	if p.OnlyMatches {
		return
	}
	rest, cr := bytes.CutSuffix(g.text[next:], []byte{'\r'})
	if len(rest) > 0 {
		p.paint(lineColour, rest)
	}
	if cr {
		p.out.Buffer = append(p.out.Buffer, '\r')
	}
	p.out.Buffer = append(p.out.Buffer, '\n')
}

// printPrefix prints the name and numbers of a place in a line.
func (p *printer) printPrefix(g *group, column int) {
	dst, c := p.out.Buffer, p.colours
	if p.FileNames {
		dst = c.appendMark(c.name.append(dst, p.name), g.mark)
	}
	if p.LineNumbers {
		dst = c.appendMark(c.lineNumber.appendInt(dst, g.line), g.mark)
	}
	if p.ByteOffsets {
		dst = c.appendMark(c.byteOffset.appendInt(dst, p.offset+int64(g.start+column)), g.mark)
	}
	p.out.Buffer = dst
}

func (p *printer) paint(c colour, text []byte) {
	if c.on == "" {
		p.printText(text)
		return
	}
	p.out.Buffer = append(p.out.Buffer, c.on...)
	p.printText(text)
	p.out.Buffer = append(p.out.Buffer, c.off...)
}

func (p *printer) printText(text []byte) {
	if !p.Terminal {
		_, _ = p.out.Write(text)
		return
	}
	for more := true; more; {
		var field []byte
		field, text, more = bytes.Cut(text, []byte{'\t'})
		if p.out.Buffer = cli.AppendVisible(p.out.Buffer, field); more {
			p.out.Buffer = append(p.out.Buffer, '\t')
		}
		_ = p.out.Spill()
	}
}

func (p *printer) appendSeparator(dst []byte) []byte {
	return append(p.colours.separator.append(dst, "--"), '\n')
}

func (p *printer) printName() {
	p.out.Buffer = append(p.colours.name.append(p.out.Buffer, p.name), '\n')
}

func (p *printer) printCount(count int64) {
	if p.FileNames {
		p.out.Buffer = p.colours.appendMark(p.colours.name.append(p.out.Buffer, p.name), selectedMark)
	}
	p.out.Buffer = append(strconv.AppendInt(p.out.Buffer, count, 10), '\n')
}

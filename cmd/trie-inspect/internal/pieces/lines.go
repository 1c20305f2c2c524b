package pieces

import "bytes"

// Lines splits a piece at its line ends. The body is whole lines, which a worker
// can search on its own. The head ends a line that an earlier piece began, and
// the tail begins one that a later piece ends. A piece without an LF is all tail.
func (p *Piece[R]) Lines() (head, body, tail []byte) {
	first := bytes.IndexByte(p.Data, '\n') + 1
	if first == 0 {
		return nil, nil, p.Data
	}
	last := bytes.LastIndexByte(p.Data, '\n') + 1
	if p.First {
		first = 0
	}
	return p.Data[:first], p.Data[first:last], p.Data[last:]
}

// Extend is append for a line that grows piece by piece. It doubles the room,
// where append would add a quarter, and so copy a long line five times, and would
// write to the spare room too.
func Extend(line, more []byte) []byte {
	if cap(line)-len(line) < len(more) {
		line = append(make([]byte, 0, 2*len(line)+len(more)), line...)
	}
	return append(line, more...)
}

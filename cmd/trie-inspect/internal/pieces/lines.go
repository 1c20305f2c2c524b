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

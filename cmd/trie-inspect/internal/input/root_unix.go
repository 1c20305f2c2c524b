//go:build unix && !linux

package input

func (*root) open(string, int) (descriptor int, ok bool) { return 0, false }

//go:build !linux

package input

// A root is a faster way into a tree, which only Linux has.
type root struct{}

func openRoot(string, string) *root { return nil }

func (*root) list(string) (entries []entry, ok bool) { return nil, false }

package trie

import "bytes"

// NodeBelow returns the highest node whose keys all start with the folded
// prefix, and its depth in bytes.
func (p *Index) NodeBelow(prefix []byte) (index uint32, depth int, found bool) {
	if len(p.Trie.Nodes) == 0 {
		return 0, 0, false
	}
	for depth < len(prefix) {
		node := p.Trie.Nodes[index]
		switch node.Kind() {
		case Leaf:
			return index, depth, bytes.HasPrefix(p.Keys.Folded.At(node.Index()), prefix)
		case Path:
			label := p.Label(node)
			if !bytes.HasPrefix(prefix[depth:], label) {
				return index, depth, bytes.HasPrefix(label, prefix[depth:])
			}
			index, depth = node.Link, depth+len(label)
		default:
			rank, ok := p.Trie.Sets[node.Index()].Rank(prefix[depth])
			if !ok {
				return 0, 0, false
			}
			index, depth = node.FirstChild()+rank, depth+1
		}
	}
	return index, depth, true
}

// KeysBelow yields the ids of the keys at and below a node, in the byte order
// of the folded keys.
func (t *Trie) KeysBelow(index uint32, yield func(id int) bool) {
	// The stack is explicit because a crafted trie can be as deep as it is large.
	type siblings struct{ next, end uint32 }
	stack := append(make([]siblings, 0, 64), siblings{index, index + 1})
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		node := t.Nodes[top.next]
		if top.next++; top.next == top.end {
			stack = stack[:len(stack)-1]
		}
		if node.Kind() != Leaf {
			first, end := t.Children(node)
			stack = append(stack, siblings{first, end})
		} else if !yield(node.Index()) {
			return
		}
	}
}

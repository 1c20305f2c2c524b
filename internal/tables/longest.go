package tables

// Longest returns the longest key that starts text.
func (p *Pack) Longest(text []byte) (Hit, bool) { return p.LongestInTrie(text) }

// Package trie views the byte trie of a pack's folded keys, and walks it.
//
// A trie has a node for each prefix of a key, and an edge for each byte that can
// follow it. Three known ideas make this one small:
//
//   - A fork holds a 256-bit set of the bytes that have a child. Its children lie
//     side by side, and a byte's child is found by counting the bits below that
//     byte, as in Bagwell's array mapped trie ("Fast and Space Efficient Trie
//     Searches", 2000).
//   - A run of nodes with one child each is one path node with a label: the path
//     compression of Morrison's PATRICIA (1968).
//   - A branch with one key left is a leaf, and the rest of that key is compared
//     in the key pool: the lazy expansion of the adaptive radix tree (Leis, Kemper
//     and Neumann, 2013).
//
// The keys "team", "tea", "ten", "a" and "ash" make these nodes, breadth first:
//
//	0  fork      {a, t}  children from 1
//	1  key fork  {s}     its own key at 3, children from 4
//	2  path      "e"     child 5
//	3  leaf      "a"
//	4  leaf      "ash"
//	5  fork      {a, n}  children from 6
//	6  key fork  {m}     its own key at 8, children from 9
//	7  leaf      "ten"
//	8  leaf      "tea"
//	9  leaf      "team"
//
// To find "ten": one byte of node 0's set is below t, so go to node 1+1. Its label
// matches the e. One byte of node 5's set is below n, so go to node 6+1, the leaf.
//
// validate.Check proves that the nodes form a tree and that every index is in
// range, which makes each walk safe. Only validate.Verify proves that the tree
// holds the right keys.
package trie

// Package trie finds the keys that lie within a few edits of a word.
//
// It walks the trie depth first beside a Levenshtein automaton of the word, and
// leaves a branch as soon as the automaton has no state left (Oflazer,
// "Error-tolerant Finite-state Recognition", 1996). The automaton is not built.
// Its states are bits of one integer, moved by shifts as in Wu and Manber's agrep
// (1992), and only the diagonals within reach are kept, as in the universal
// automaton of Mihov and Schulz (2004). So a word of any length costs the same
// few instructions a character.
//
// A state (i, e) says that the key so far can be made from the word's first i
// characters by e edits. For the word "tea", one edit, and the keys "a", "tea",
// "team", "ten" and "to", the states after each prefix include:
//
//	""      (0,0) (1,1)
//	"a"     (0,1) (1,1)        a key, but no state has i = 3
//	"t"     (1,0) (0,1) (2,1)
//	"te"    (2,0) (1,1) (3,1)
//	"tea"   (3,0) (2,1)        a key, at distance 0
//	"team"  (3,1)              a key, at distance 1
//	"ten"   (2,1) (3,1)        a key, at distance 1
//	"to"    (1,1) (2,1)        a key, but no state has i = 3
//
// After "to" no edit is left, so a key can only go on with "ea" or "a". Most
// nodes that a search meets are like that. They leave the automaton, and those
// rests of the word are looked up below them, many at a time.
package trie

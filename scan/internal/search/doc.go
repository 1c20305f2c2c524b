// Package search finds a pack's keys in text. It has two methods, and changes
// between them as the text does.
//
// # The prefilter
//
// Most positions of most texts start no key. A prefilter marks the candidates of a
// chunk, and the perfect hash or the trie confirms each. For a few keys it is Teddy,
// the byte-shuffle test from Hyperscan. For many it hashes a few bytes at a time, and
// then ever longer prefixes in a Bloom filter. A short text takes the same tests where
// it lies, with no chunk.
//
// # The automaton
//
// Where candidates are many, or walks down the trie are long, a meter hands the text
// to an automaton of Aho and Corasick (1975). Theirs reads forwards and finds the keys
// that end at each byte, so a search for the leftmost-longest ones must start again
// after each match. Ours is built from the reversed keys and reads backwards, which
// gives the longest key that starts at each byte. With the keys he, she, his, hers
// and her:
//
//	text         u    s    h     e    r    s
//	state        -    ehs  sreh  -    r    s     (read from the right)
//	longest key  -    she  hers  -    -    -
//
// A pass from the left then hops from match to match: she, and on from the r. The
// other keys at a byte are prefixes of the longest, so links from key to key give
// them: hers, her, he. Nothing is read twice, whatever the keys.
//
// A stream's last bytes can't be read backwards, since more may follow. They go to
// walks that wait for the next read or, if the keys overlap much, to a forward
// automaton that follows all those walks at once.
package search

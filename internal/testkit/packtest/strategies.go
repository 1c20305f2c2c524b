package packtest

import (
	"fmt"
	"strings"
)

// A Strategy is a few keys for which the builder picks one way of hashing.
type Strategy struct {
	Name string
	Keys []string
	// Says is part of the hash's description when that way is picked.
	Says string
}

// stem is longer than any key of an inline table.
const stem = "org.example.triepack.settings.v1/"

// Strategies provokes every strategy of the perfect hash, in every case mode.
// Only a pack whose keys are all in the pilot table needs more: see [ManyKeys].
func Strategies() []Strategy {
	return []Strategy{
		{"short-inline", []string{"a", "if", "for", "func", "continue", "fifteen-bytes-k"}, "lengths 1-15: inline table"},
		{"medium-inline", []string{"background-color", "border-bottom-left-radius", "animation-timing-function-names"}, "lengths 16-31: inline table"},
		{"one-key", []string{stem}, "length 33: one key"},
		{"identity", eachOf("abd", stem+"%c"), "identity of byte 33, direct, 3 of 4 slots used"},
		{"identity-proves-end", eachOf("abc", stem+"%c"), "identity of byte 33, direct, 3 of 3 slots used, window not compared again"},
		{"identity-proves-start", eachOf("abc", "%c"+stem), "identity of byte 0, direct, 3 of 3 slots used, shared suffix of 33 bytes, window not compared again"},
		{"shared-suffix", eachOf("abz", "/%c/"+stem), "shared suffix of 34 bytes"},
		{"modulo", eachOf("abx", stem+"%c"), "length 34: modulo"},
		{"shift-modulo", eachOf("am", stem+"%c"), "length 34: shift"},
		{"multiply", []string{stem + "a-----a", stem + "a-----b", stem + "b-----a"}, "multiply of bytes 32-39, direct"},
		{"multiply-table", scattered(40), "multiply of bytes 33-40, through a table"},
		{"two-windows", []string{"a" + stem + "a", "a" + stem + "c", "b" + stem + "a"}, "byte 0 xor byte 34"},
		{"split", oneLateByte(100, 3, 9), "length 100: split on byte"},
		{"pilot", oneLateByte(46, 6, 9), "all lengths: pilot table"},
		{"choice-hash", []string{"case", "chan", "const", "continue"}, `choice at "c": modulo`},
		{"choice-scan", []string{"<", "<=", "<<", "<<=", "<-"}, `choice at "<": scan of 5 keys, longest first`},
	}
}

// ManyKeys returns the fewest keys that are too many for an inline table.
func ManyKeys() []string {
	keys := make([]string, 30_001)
	for i := range keys {
		keys[i] = fmt.Sprintf("%x%s", i, strings.Repeat("k", i%7*(i%8)))
	}
	return keys
}

func eachOf(characters, layout string) (keys []string) {
	for _, c := range characters {
		keys = append(keys, fmt.Sprintf(layout, c))
	}
	return keys
}

// scattered returns keys of which only eight bytes together tell all apart.
func scattered(count int) []string {
	keys := []string{stem + "a------a", stem + "a------b", stem + "b------a"}
	for i := len(keys); i < count; i++ {
		keys = append(keys, fmt.Sprintf("%s%08x", stem, uint32(i*i*i)*2654435761))
	}
	return keys
}

// oneLateByte returns a plain key, and count keys that each differ from it in
// one byte, gap bytes apart.
func oneLateByte(length, count, gap int) []string {
	plain := strings.Repeat("-", length)
	keys := []string{plain}
	for i := range count {
		at := length - 1 - i*gap
		keys = append(keys, plain[:at]+"x"+plain[at+1:])
	}
	return keys
}

// NearMisses returns a key, its upper case, and the key with one byte changed,
// added or dropped at each place. In a long key it leaves out most of the middle.
func NearMisses(key string) []string {
	texts := []string{key, strings.ToUpper(key), key + "\x00", key + key[len(key)-1:]}
	for i := range len(key) {
		if i > 100 && i < len(key)-100 && i%4099 != 0 {
			continue
		}
		before, after := key[:i], key[i+1:]
		texts = append(texts, before, before+after, before+key[i:i+1]+key[i:])
		for _, b := range []byte{key[i] + 1, key[i] - 1, key[i] ^ 0x20, key[i] ^ 0x80, 0} {
			texts = append(texts, before+string([]byte{b})+after)
		}
	}
	return texts
}

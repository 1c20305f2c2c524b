// Package caller uses the hot paths as a program would, for the test of inlining.
package caller

import "github.com/triepack/triepack/loader"

func Lookup(pack *loader.Pack, text []byte) int {
	id, _ := pack.Lookup(text)
	return id
}

func LookupString(pack *loader.Pack, text string) int {
	id, _ := pack.LookupString(text)
	return id
}

func Tokens(pack *loader.Pack, text []byte) (sum int) {
	for t := range pack.Tokens(text) {
		sum += t.End
	}
	return sum
}

func Find(pack *loader.Pack, text []byte) (sum int) {
	for m := range pack.Find(text) {
		sum += m.End
	}
	return sum
}

func FindString(pack *loader.Pack, text string) (sum int) {
	for m := range pack.FindString(text) {
		sum += m.End
	}
	return sum
}

// Onlyjson opens one dialect, so that a test can see what the linker keeps.
package main

import "github.com/triepack/triepack/dialects"

func main() {
	if _, err := dialects.JSON(); err != nil {
		panic(err)
	}
}

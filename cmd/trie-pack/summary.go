package main

import (
	"fmt"
	"strings"

	"github.com/triepack/triepack/loader"
)

// firstKeys shows how a pack starts, so that a misread list is seen at a glance.
func firstKeys(pack *loader.Pack) string {
	const mostKeys, mostCharacters = 3, 40
	show := func(text []byte) string {
		shown := fmt.Sprintf("%.*q", mostCharacters, text)
		if shown != fmt.Sprintf("%q", text) {
			shown += "..."
		}
		return shown
	}
	var keys []string
	for id := range min(pack.Len(), mostKeys) {
		key := show(pack.AppendKey(nil, id))
		if value, ok := pack.AppendValue(nil, id); ok {
			key += " = " + show(value)
		}
		keys = append(keys, key)
	}
	if pack.Len() > mostKeys {
		keys = append(keys, "...")
	}
	return strings.Join(keys, ", ")
}

package anatomy

import (
	"fmt"

	"github.com/triepack/triepack/internal/section/keys"
)

func describeKeys(k *keys.Keys) []Fact {
	valued := 0
	for id := range k.Len() {
		if _, ok := k.Value(id); ok {
			valued++
		}
	}
	return []Fact{
		{"keys", fmt.Sprint(k.Len())},
		{"keys with a value", fmt.Sprint(valued)},
		{"longest key", fmt.Sprintf("%d bytes", k.Longest)},
	}
}

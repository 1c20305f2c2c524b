package main

import (
	"iter"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/keyline"
)

type keysVerb struct {
	prefix string
	limit  limitFlag
	json   bool
}

func newKeys() *cobra.Command {
	var v keysVerb
	cmd := newVerb(&cobra.Command{
		Use:   "keys PACK",
		Short: "List the keys and their values",
		Long: `Print each key in the order of the ids, then a tab and its value if it has one.
trie-pack reads this back to the same keys. With --prefix the keys come in byte
order, and the exit status is 1 if there are none.`,
		Example: `  trie-inspect keys builtin:go --prefix f
  trie-inspect keys old.trie | trie-pack - more.txt -o new.trie`,
		RunE: v.run,
	})
	prefixFlag(cmd, &v.prefix)
	v.limit.addTo(cmd, "print at most `N` keys")
	jsonFlag(cmd, &v.json)
	return cmd
}

func prefixFlag(cmd *cobra.Command, prefix *string) {
	cmd.Flags().StringVar(prefix, "prefix", "", "show only the keys that start with `TEXT`")
}

func (v *keysVerb) run(cmd *cobra.Command, args []string) error {
	if err := v.limit.check(cmd); err != nil {
		return err
	}
	byPrefix := cmd.Flags().Changed("prefix")
	return inspecting(cmd, args[0], func(pack *packfile.Pack, out *printer) error {
		var ids iter.Seq[int] = func(yield func(int) bool) {
			for id := 0; id < pack.Len() && yield(id); id++ {
			}
		}
		if byPrefix {
			ids = pack.KeysWithPrefix([]byte(v.prefix))
		}
		count := 0
		for id := range ids {
			if count++; count > v.limit.most {
				break
			}
			if _, err := out.Write(v.appendKey(out.AvailableBuffer(), pack, id)); err != nil {
				return err
			}
		}
		return answer(count > 0 || v.prefix == "", nil)
	})
}

func (v *keysVerb) appendKey(dst []byte, pack *packfile.Pack, id int) []byte {
	if v.json {
		return withKey(show.StartObject(dst), pack, id).End()
	}
	value, hasValue := pack.Tables.Keys.Value(id)
	return keyline.Append(dst, pack.Tables.Keys.Spelled.At(id), value, hasValue)
}

// withKey adds a key's id, text and value.
func withKey(o show.Object, pack *packfile.Pack, id int) show.Object {
	value, hasValue := pack.Tables.Keys.Value(id)
	return o.Int("key", int64(id)).Text("text", pack.Tables.Keys.Spelled.At(id)).Optional("value", value, hasValue)
}

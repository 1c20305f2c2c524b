// Package diff finds what would make two packs give different results.
package diff

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// Subject is what a Change is about.
type Subject string

// The subjects.
const (
	Option Subject = "option"
	Rule   Subject = "rule"
	Key    Subject = "key"
	// Order is the order of the keys that both packs have, and so their ids.
	Order Subject = "order"
)

// Action is what happened to a Change's subject.
type Action string

// The actions.
const (
	Added   Action = "added"
	Removed Action = "removed"
	Changed Action = "changed"
)

// Value is an option's setting, a rule's source or a key's value.
type Value struct {
	Text    string
	Present bool
}

// Change is one difference.
type Change struct {
	Subject  Subject
	Action   Action
	Name     string
	Old, New Value
	// Note explains a change that Old and New do not show.
	Note string
}

// Packs calls report for each difference: options, then rules, then keys.
func Packs(before, after *section.Pack, report func(Change)) {
	options(before, after, report)
	looseOptions(before, after, report)
	state(&before.Lexer, &after.Lexer, report)
	rules(&before.Lexer, &after.Lexer, report)
	pool(before, after, report)
	allowedPhrases(before, after, report)
}

func options(before, after *section.Pack, report func(Change)) {
	option := func(name, was, is, note string) {
		if was != is || note != "" {
			report(Change{Option, Changed, name, Value{was, was != ""}, Value{is, is != ""}, note})
		}
	}
	skip := func(p *section.Pack) string { return strings.Join(anatomy.SkippedKinds(&p.Lexer), ", ") }
	option("name", before.Name, after.Name, "")
	option("case", before.Fold.Mode().String(), after.Fold.Mode().String(), "")
	option("unicode version", before.UnicodeVersion, after.UnicodeVersion, "")
	if !slices.Equal(before.Words.Chars, after.Words.Chars) || !slices.Equal(before.Words.Solo, after.Words.Solo) {
		option("word-chars", "", "", wordCharsNote(&before.Words, &after.Words))
	}
	var note string
	if text, differ := witness(&before.Lexer, &after.Lexer, before.Lexer.Word, after.Lexer.Word); differ && before.Lexer.WordSource == after.Lexer.WordSource {
		note = "the class differs on " + show.Brief(text)
	}
	option("word", before.Lexer.WordSource, after.Lexer.WordSource, note)
	option("skip", skip(before), skip(after), "")
}

func wordCharsNote(before, after *keys.Words) string {
	for _, r := range slices.Concat(before.Chars, after.Chars, before.Solo, after.Solo) {
		for _, c := range []rune{rune(r.Low), rune(r.High) + 1} {
			if before.Chars.Contains(c) != after.Chars.Contains(c) || before.Solo.Contains(c) != after.Solo.Contains(c) {
				return "the classes differ, for one on " + show.Quoted([]byte(string(c)))
			}
		}
	}
	return "the classes differ"
}

func pool(before, after *section.Pack, report func(Change)) {
	kept := make([]bool, after.Keys.Len())
	previous, reordered := -1, ""
	for id := range before.Keys.Len() {
		key := before.Keys.Spelled.At(id)
		twin, ok := after.Lookup(key)
		if !ok || !bytes.Equal(after.Keys.Spelled.At(twin), key) {
			report(Change{Subject: Key, Action: Removed, Name: string(key), Old: valueOf(before, id)})
			continue
		}
		was, is := valueOf(before, id), valueOf(after, twin)
		oldKind, newKind := kindOf(before, id), kindOf(after, twin)
		if was != is {
			report(Change{Key, Changed, string(key), was, is, ""})
		} else if !bytes.Equal(oldKind, newKind) {
			report(Change{Key, Changed, string(key), was, is, fmt.Sprintf("its kind was %s and is %s", show.Brief(oldKind), show.Brief(newKind))})
		}
		if twin < previous && reordered == "" {
			reordered = fmt.Sprintf("%s now comes before %s", show.Brief(key), show.Brief(after.Keys.Spelled.At(previous)))
		}
		kept[twin], previous = true, twin
	}
	for id := range kept {
		if !kept[id] {
			report(Change{Subject: Key, Action: Added, Name: string(after.Keys.Spelled.At(id)), New: valueOf(after, id)})
		}
	}
	if reordered != "" {
		report(Change{Subject: Order, Action: Changed, Name: "of keys", Note: reordered})
	}
}

func valueOf(p *section.Pack, id int) Value {
	value, ok := p.Keys.Value(id)
	return Value{string(value), ok}
}

func kindOf(p *section.Pack, id int) []byte { return p.Lexer.Kinds.At(p.Lexer.KeyKind(id)) }

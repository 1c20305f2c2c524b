package corazapm

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/corazawaf/coraza/v3/experimental/plugins/plugintypes"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
)

// Coraza lowers the case of phrases by Unicode's rules, but of values by ASCII's.
// The two functions below read phrases in the same way.

func argumentPhrases(arguments string) []string {
	return strings.Split(strings.ToLower(arguments), " ")
}

func filePhrases(text string) (phrases []string) {
	for line := range strings.Lines(strings.ToLower(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			phrases = append(phrases, line)
		}
	}
	return phrases
}

// readPhraseFile takes a relative name from the first of the rule's folders that has it.
func readPhraseFile(rule plugintypes.OperatorOptions) ([]byte, error) {
	if path.IsAbs(rule.Arguments) {
		return fs.ReadFile(rule.Root, rule.Arguments)
	}
	for _, dir := range rule.Path {
		if text, err := fs.ReadFile(rule.Root, path.Join(dir, rule.Arguments)); !errors.Is(err, fs.ErrNotExist) {
			return text, err
		}
	}
	return nil, fmt.Errorf("%s: %w in the folders %q", rule.Arguments, fs.ErrNotExist, rule.Path)
}

// compileOnce shares an operator among the rules and firewalls with the same
// phrases, through Coraza's cache, which drops it with the last of them.
func compileOnce(cache plugintypes.Memoizer, phrases []string) (plugintypes.Operator, error) {
	if cache == nil {
		return compile(phrases)
	}
	key := fmt.Sprintf("triepack %x", sha256.Sum256(fmt.Appendf(nil, "%q", phrases)))
	cached, err := cache.Do(key, func() (any, error) { return compile(phrases) })
	if err != nil {
		return nil, err
	}
	return cached.(plugintypes.Operator), nil
}

func compile(phrases []string) (plugintypes.Operator, error) {
	var o operator
	b := builder.New(builder.Options{Case: format.ASCII})
	for _, phrase := range phrases {
		if phrase == "" {
			o.emptyPhrase = true
		} else if err := b.Add(phrase); err != nil {
			return nil, err
		}
	}
	data, err := b.Build()
	if err != nil {
		return nil, err
	}
	pack, err := loader.FromBytes(data) // on the heap, so it needs no Close
	if err != nil {
		return nil, err
	}
	o.pack.Store(pack.Pack)
	return &o, nil
}

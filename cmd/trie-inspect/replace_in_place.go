package main

import (
	"io"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/inplace"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/scan"
)

// rewriteFiles is replace --in-place.
func (v *replaceVerb) rewriteFiles(cmd *cobra.Command, packName string, names []string, with scan.Replacement) error {
	if err := atMostOneOf(cmd, "in-place", "watch"); err != nil {
		return err
	}
	if len(names) == 0 || slices.Contains(names, "-") {
		return cli.UsageError(cmd, "--in-place needs a FILE, and cannot rewrite standard input")
	}
	byValues := replacesByValues(cmd)
	return packfile.Use(packName, func(pack *packfile.Pack) error {
		warnIfNoValues(cmd, packName, pack.Pack.Pack)
		beyondASCII := sync.OnceValue(func() bool { return v.writesBeyondASCII(pack, byValues) })
		return inplace.Edit{
			Affects: func(job batch.Job) (affects bool, err error) {
				err = pack.GuardReads(job.Text, func(text io.Reader) error {
					affects, err = v.hasMatch(pack, text, byValues)
					warnOfLegacyText(job, pack.Pack.Pack)
					if affects && job.Text.Legacy() && beyondASCII() {
						job.Warn("is not UTF-8, but any replacement beyond ASCII is written to it as UTF-8")
					}
					return err
				})
				return affects, err
			},
			Apply: func(w io.Writer, text io.Reader) error {
				return pack.GuardReads(text, func(text io.Reader) error { return pack.ReplaceReader(w, text, with, v.options()...) })
			},
		}.Run(cmd, names)
	})
}

// hasMatch reads up to the first match that would be replaced.
func (v *replaceVerb) hasMatch(pack *packfile.Pack, text io.Reader, needsValue bool) (bool, error) {
	for m, err := range pack.FindReader(text, v.options()...) {
		if err != nil {
			return false, err
		}
		if _, hasValue := pack.Tables.Keys.Value(m.Key); hasValue || !needsValue {
			return true, nil
		}
	}
	return false, nil
}

// writesBeyondASCII reports whether a replacement may have a character that a
// legacy code page writes in another way.
func (v *replaceVerb) writesBeyondASCII(pack *packfile.Pack, byValues bool) bool {
	beyond := func(b byte) bool { return b >= utf8.RuneSelf }
	usesValues := byValues || strings.Contains(v.template, "{value}")
	return slices.ContainsFunc([]byte(v.with+v.mask+v.template), beyond) ||
		usesValues && slices.ContainsFunc(pack.Tables.Keys.Values.Text, beyond)
}

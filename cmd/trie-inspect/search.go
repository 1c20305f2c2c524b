package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/batch"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/live"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// searchFlags are the flags that find and replace share.
type searchFlags struct{ words, firstListed, watch bool }

func (f *searchFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&f.words, "words", "w", false, "match whole words only")
	cmd.Flags().BoolVar(&f.firstListed, "first-listed", false, "of the keys that start at one place, take the first in the list, not the longest")
	cmd.Flags().BoolVar(&f.watch, "watch", false, "follow changes to PACK, switching versions between lines")
	batch.AddFlags(cmd)
}

func (f *searchFlags) options() (options []scan.FindOption) {
	if f.words {
		options = append(options, scan.WholeWords)
	}
	if f.firstListed {
		options = append(options, scan.FirstListed)
	}
	return options
}

// scanParts calls use for each part of a job's text: for all of it at once,
// unless the pack is watched and changes.
type scanParts func(job batch.Job, use func(live.Part) error) error

// withVersions opens or watches the named pack while use runs.
func (f *searchFlags) withVersions(cmd *cobra.Command, name string, use func(scanParts) error) error {
	if f.watch {
		return withWatcher(cmd, name, func(watcher *loader.Watcher) error { return use(watchedParts(watcher)) })
	}
	return packfile.Use(name, func(pack *packfile.Pack) error {
		return use(func(job batch.Job, use func(live.Part) error) error {
			return pack.GuardReads(job.Text, func(text io.Reader) error {
				err := use(live.Part{Pack: pack.Pack.Pack, Text: text, Whole: job.Text, Guard: pack.GuardOften})
				warnOfLegacyText(job, pack.Pack.Pack)
				return err
			})
		})
	})
}

// withWatcher watches the named pack while use runs.
func withWatcher(cmd *cobra.Command, name string, use func(*loader.Watcher) error) error {
	if strings.HasPrefix(name, packfile.Builtin) {
		return fmt.Errorf("--watch needs a file, and %s never changes", name)
	}
	watcher, err := loader.Watch(name, loader.WatchOptions{
		OnReload: func(status loader.Status) {
			cli.Notef(cmd, "reloaded %s: generation %d, checksum %016x", name, status.Generation, status.Checksum)
		},
		OnError: func(err error) { cli.Warnf(cmd, "%v; keeping the last good version", err) },
	})
	if err != nil {
		return packfile.Advise(name, err)
	}
	defer watcher.Close()
	return use(watcher)
}

func watchedParts(watcher *loader.Watcher) scanParts {
	return func(job batch.Job, use func(live.Part) error) error {
		err := live.Scan(watcher, job.Text, use)
		snapshot := watcher.Acquire()
		defer snapshot.Release()
		warnOfLegacyText(job, snapshot.Pack)
		return err
	}
}

// warnOfLegacyText speaks up when a file's code page could hide keys.
func warnOfLegacyText(job batch.Job, pack *scan.Pack) {
	if job.Text.Legacy() && packfile.HasKeysBeyondASCII(pack) {
		job.WarnOfLegacyText()
	}
}

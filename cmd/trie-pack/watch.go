package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/internal/sys/filewatch"
)

// settle is how long the sources must stay still before they are read.
const settle = 250 * time.Millisecond

// watch builds now and after each change, until it is interrupted.
func (j *job) watch(allowEmpty bool) error {
	if err := j.checkOutput(); err != nil {
		return err
	}
	for _, s := range j.inputs() {
		if info := s.stat(); info != nil && !info.Mode().IsRegular() {
			return fmt.Errorf("%s: --watch needs a regular file, which can be read again", s.name)
		}
	}
	ctx := cli.UntilInterrupted(j.cmd.Context())
	watcher := filewatch.New(j.files(), filewatch.Options{Settle: settle})
	defer watcher.Close()
	cli.Notef(j.cmd, "watching for changes; interrupt to stop")
	for {
		built, err := j.rebuild(allowEmpty)
		if err != nil {
			cli.PrintError(j.cmd, err)
			cli.Notef(j.cmd, "left %s as it was", j.output)
		}
		write := func() error {
			if err := j.checkOutput(); err != nil {
				return err
			}
			return j.write(built)
		}
		if built.data != nil && j.keepWriting(ctx, watcher.Changes(), write) {
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-watcher.Changes():
		}
	}
}

func (j *job) files() []string {
	var paths []string
	for _, s := range j.inputs() {
		if s.isFile() {
			paths = append(paths, s.name)
		}
	}
	return paths
}

// rebuild returns the pack to write. It has no data if there is nothing to write.
func (j *job) rebuild(allowEmpty bool) (result, error) {
	before := j.statSources()
	built, err := j.build()
	if !slices.EqualFunc(before, j.statSources(), filewatch.Unchanged) {
		// What was read may be half of a save. The watcher signals again once that is over.
		return result{}, nil
	}
	if err != nil {
		return result{}, err
	}
	switch old := j.current(); {
	case bytes.Equal(old.data, built.data):
		cli.Notef(j.cmd, "%s is up to date", j.output)
		return result{}, nil
	case built.keys == 0 && old.keys > 0 && !allowEmpty:
		return result{}, fmt.Errorf("the sources have no keys now, but %s has %s; pass --allow-empty to let them replace it",
			j.output, countKeys(old.keys))
	}
	return built, nil
}

func (j *job) statSources() []fs.FileInfo {
	infos := make([]fs.FileInfo, len(j.inputs()))
	for i, s := range j.inputs() {
		infos[i] = s.stat()
	}
	return infos
}

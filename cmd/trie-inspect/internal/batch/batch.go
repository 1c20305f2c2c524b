// Package batch scans many sources on all cores, with their results and messages
// in order.
package batch

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/ordered"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
)

// Job is one source to scan.
type Job struct {
	input.Source
	Text *input.Text
	Out  *ordered.Output

	run *run
}

// Warn says something of the job's source, in its turn.
func (j Job) Warn(text string) {
	j.say(func() { cli.Warnf(j.run.cmd, "%s: %s", cli.Visible(j.Name), text) })
}

// Note is Warn for what is no cause for concern.
func (j Job) Note(text string) {
	j.say(func() { cli.Notef(j.run.cmd, "%s: %s", cli.Visible(j.Name), text) })
}

// WarnOfLegacyText is for a text in a code page that could hide keys.
func (j Job) WarnOfLegacyText() {
	j.Warn("is not UTF-8, so keys beyond ASCII may be missed; convert it first, as with iconv")
}

func (j Job) say(message func()) { j.Out.InTurn(func() { j.run.meter.pause(message) }) }

// Batch is the scans of one command.
type Batch struct {
	// Names are the FILE arguments.
	Names []string
	// Filter, if set, chooses among the files of a directory.
	Filter input.Filter
	// StreamsInTurn opens standard input or a pipe only once all earlier sources
	// are done. A job can then end the batch without waiting for a later one.
	StreamsInTurn bool
	// ReadOptions, if set, changes how a source is read.
	ReadOptions func(input.Source, input.Options) input.Options
	// LeavesOut, if set, reports whether a source's error is no failure.
	LeavesOut func(input.Source, error) bool
	// Lossless is as in [input.Options].
	Lossless bool
	// UTF16Note, if set, is said of each source that is decoded.
	UTF16Note string
	// Undecided, if set, reports whether more input could change the exit status; see [cli.Output].
	Undecided func() bool
	// Scan is called for each source, on several goroutines at once.
	Scan func(Job) error
}

const noDecompressFlag = "no-decompress"

// AddFlags gives a verb the flags that [Batch.Run] reads.
func AddFlags(cmd *cobra.Command) {
	cmd.Flags().Bool(noDecompressFlag, false, "scan compressed files as they are, without unpacking them")
}

// NoDecompress reports whether the user has asked for the bytes as they are.
func NoDecompress(cmd *cobra.Command) bool {
	asked, _ := cmd.Flags().GetBool(noDecompressFlag) // A verb without the flag unpacks.
	return asked
}

// Run scans every source that it can read, and reports the others.
func (b Batch) Run(cmd *cobra.Command) error {
	if err := input.CheckNames(b.Names); err != nil && !b.StreamsInTurn {
		return err
	}
	r := &run{Batch: b, cmd: cmd, meter: startMeter(cmd, b.Names, b.Filter)}
	defer r.meter.stop()
	stdout, info := standardOutput(cmd)
	r.options = input.Options{Output: info, Progress: r.meter.add, Lossless: b.Lossless, NoDecompress: NoDecompress(cmd)}
	r.stdout = cli.NewOutput(r.meter.around(stdout, info), b.Names, b.Undecided)
	err := r.stdout.Result(ordered.Run(r.stdout, runtime.GOMAXPROCS(0), r.sources, r.scan))
	switch spoiled := r.spoiled.Load(); {
	case spoiled != nil:
		return *spoiled
	case err == nil && r.failed:
		return cli.ErrReported
	}
	return err
}

// standardOutput returns where results go, and what kind of file that is, if known.
func standardOutput(cmd *cobra.Command) (io.Writer, fs.FileInfo) {
	file, ok := cmd.OutOrStdout().(*os.File)
	if !ok {
		return cmd.OutOrStdout(), nil
	}
	info, err := file.Stat()
	if err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return widenWhenBusy(file), info
	}
	return file, info // Without the info, only the test for scanning the output is lost.
}

type run struct {
	Batch
	cmd     *cobra.Command
	meter   *meter
	stdout  *cli.Output
	options input.Options

	spoiled atomic.Pointer[error] // why the pack can scan no more
	failed  bool                  // set in turn
}

func (r *run) sources(yield func(input.Source) bool) {
	for source := range input.Walk(r.Names, r.Filter) {
		if r.spoiled.Load() != nil || !yield(source) {
			return
		}
	}
}

func (r *run) scan(source input.Source, out *ordered.Output) {
	job := Job{Source: source, Out: out, run: r}
	if source.Warning != nil {
		job.say(func() { cli.Warnf(r.cmd, "%v", source.Warning) })
		return
	}
	if r.StreamsInTurn && source.Stream && out.AwaitTurn() != nil {
		return
	}
	options := r.options
	if source.Stream {
		options.BeforeWait = out.Flush
	}
	if r.ReadOptions != nil {
		options = r.ReadOptions(source, options)
	}
	err := source.Read(options, func(text *input.Text) error {
		job.Text = text
		r.describe(job)
		return r.Scan(job)
	})
	if source.Stream {
		r.stdout.Ended(source.Argument())
	}
	if err != nil && (r.LeavesOut == nil || !r.LeavesOut(source, err)) {
		r.fail(job, err)
	}
}

// describe says what is unusual about the way a text is stored.
func (r *run) describe(job Job) {
	text := job.Text
	if text.UTF16() && r.UTF16Note != "" {
		job.Note(r.UTF16Note)
	}
	// Where a filter passes over binary files, this is one.
	if text.Unmarked && (r.Filter == nil || !job.Walked) {
		job.Warn("looks like UTF-16 without a byte order mark, and is scanned as it is; convert it to UTF-8 first")
	}
	if text.StillCompressed {
		job.Warn(fmt.Sprintf("is compressed twice, and only the outer %s is unpacked; unpack it once first", text.Compression))
	}
}

func (r *run) fail(job Job, err error) {
	if packfile.Spoiled(err) {
		r.spoiled.CompareAndSwap(nil, &err)
		return
	}
	// After a write error no more is said, so that one is not blamed on the source.
	job.say(func() {
		r.failed = true
		cli.PrintError(r.cmd, fmt.Errorf("%s: %w", cli.Visible(job.Name), cause(err)))
	})
}

// cause drops the operation and path from a file's error.
func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

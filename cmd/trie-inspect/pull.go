package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/loader/pull"
)

type pullVerb struct {
	output        string
	every         time.Duration
	headers, keys []string
	options       pull.Options
	json          bool
}

func newPull() *cobra.Command {
	var v pullVerb
	cmd := &cobra.Command{
		Use:   "pull URL -o PACK",
		Short: "Keep a pack in step with a URL",
		Long: `Download the pack at URL if it has changed, validate it, and rename it over PACK.
Whatever goes wrong, the last good pack stays. Exits 0 if PACK is current, and
else 2. With --every it goes on until it is interrupted, and then exits 0.
HTTPS_PROXY, HTTP_PROXY and NO_PROXY are followed.`,
		Example: `  trie-inspect pull https://packs.example.com/block.trie -o block.trie
  trie-inspect pull "$URL" -o block.trie --every 1m --public-key minisign.pub --header @token.txt`,
		// No operand is quoted: a stray one may be the token of an unquoted --header.
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return cli.UsageError(cmd, "pull takes one URL, and was given %d operands", len(args))
			}
			return nil
		},
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              v.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&v.output, "output", "o", "", "keep the pack in the file `PACK`")
	flags.DurationVar(&v.every, "every", 0, "pull again after about this `DURATION`, such as 30s or 5m")
	flags.StringArrayVar(&v.headers, "header", nil, "send `HEADER`, as 'Name: value' or @FILE, to URL's host only; repeatable")
	flags.StringArrayVar(&v.keys, "public-key", nil, "demand a signature by this minisign `KEY`, or the key in this file; repeatable")
	flags.StringVar(&v.options.SignatureURL, "signature-url", "", "fetch the signature from this `URL` (default: the pack's, with .minisig)")
	flags.DurationVar(&v.options.Timeout, "timeout", 30*time.Second, "give up on a server that stalls for this `DURATION`")
	jsonFlag(cmd, &v.json)
	return cmd
}

func (v *pullVerb) run(cmd *cobra.Command, args []string) error {
	puller, err := v.puller(cmd, args[0])
	if err != nil {
		return cli.UsageError(cmd, "%v", err)
	}
	if v.every == 0 {
		status, _ := puller.Pull(cmd.Context())
		v.say(cmd, status, pull.Status{})
		if err := v.print(cmd, status); err != nil || status.Err == nil {
			return err
		}
		return cli.ErrReported
	}
	var last pull.Status
	err = puller.Run(cli.UntilInterrupted(cmd.Context()), v.every, func(status pull.Status) {
		v.say(cmd, status, last)
		last = status
		_ = v.print(cmd, status) // A full log is no reason to let the pack grow old.
	})
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

func (v *pullVerb) puller(cmd *cobra.Command, url string) (_ *pull.Puller, err error) {
	switch {
	case v.output == "" || v.output == "-":
		return nil, errors.New("name the pack's file with -o, as in: -o block.trie")
	case cmd.Flags().Changed("every") && v.every <= 0:
		return nil, errors.New("--every takes a duration above zero")
	case v.options.Timeout <= 0:
		return nil, errors.New("--timeout takes a duration above zero")
	case holdsASource(v.output):
		return nil, fmt.Errorf("%s: the output looks like a source, not a pack; remove it first if it is to be replaced", v.output)
	}
	if v.options.Header, err = readHeaders(v.headers); err != nil {
		return nil, err
	}
	if v.options.PublicKeys, err = readPublicKeys(v.keys); err != nil {
		return nil, err
	}
	return pull.New(url, v.output, v.options)
}

// holdsASource spots a list that a slip of the shell's completion has put after -o.
func holdsASource(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 || builder.FormatOf(path) == "" {
		return false
	}
	pack, err := loader.Open(path)
	if err == nil {
		pack.Close()
	}
	return err != nil
}

// say tells people what is new since the last pull.
func (v *pullVerb) say(cmd *cobra.Command, status, last pull.Status) {
	for _, warning := range status.Warnings {
		cli.Warnf(cmd, "%s", warning)
	}
	switch {
	case status.Err != nil:
		if last.Err == nil || last.Err.Error() != status.Err.Error() {
			cli.PrintError(cmd, status.Err)
			cli.Notef(cmd, "left %s as it was", v.output)
		}
	case status.Updated:
		cli.Notef(cmd, "updated %s: checksum %016x", v.output, status.Checksum)
	case last.Pulls == 0 || last.Err != nil:
		cli.Notef(cmd, "%s is up to date: checksum %016x", v.output, status.Checksum)
	}
}

// print gives monitoring a line for each pull.
func (v *pullVerb) print(cmd *cobra.Command, status pull.Status) error {
	if !v.json {
		return nil
	}
	return printing(cmd, func(out *printer) error {
		o := out.startObject().String("file", v.output).Bool("ok", status.Err == nil).Bool("updated", status.Updated).
			Optional("checksum", fmt.Appendf(nil, "%016x", status.Checksum), status.Checksum != 0).
			Optional("last_success", status.LastSuccess.UTC().AppendFormat(nil, time.RFC3339), !status.LastSuccess.IsZero()).
			Int("pulls", int64(status.Pulls)).Int("updates", int64(status.Updates)).Int("failures", int64(status.Failures)).
			Int("consecutive_failures", int64(status.ConsecutiveFailures)).Int("bytes", int64(status.Bytes))
		if status.Err != nil {
			o = o.String("error", status.Err.Error())
		}
		out.endObject(o)
		return nil
	})
}

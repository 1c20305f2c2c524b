package main

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/packfile"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/dialects"
)

// newVerb completes a command from its usage line: the operands there are
// checked, and offered to the shell for completion.
func newVerb(cmd *cobra.Command) *cobra.Command {
	operands := strings.Fields(cmd.Use)[1:]
	required := slices.DeleteFunc(slices.Clone(operands), func(operand string) bool { return operand[0] == '[' })
	open := len(required) < len(operands)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) < len(required) {
			return cli.UsageError(cmd, "%s is missing", required[len(args)])
		}
		if len(args) > len(operands) && !open {
			return cli.UsageError(cmd, "%s takes only %s, but %q follows", cmd.Name(), strings.Join(operands, " and "), args[len(operands)])
		}
		return nil
	}
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) >= len(operands) && !open {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return complete(operands[min(len(args), len(operands)-1)], typed)
	}
	return cmd
}

func complete(operand, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	switch operand {
	case "[FILE...]":
		return nil, cobra.ShellCompDirectiveDefault
	case "[WORD...]", "TEXT":
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var builtins []cobra.Completion
	for _, name := range dialects.Names() {
		// Until "builtin" is typed, the user more likely means a file.
		if strings.HasPrefix(typed, "builtin") && strings.HasPrefix(packfile.Builtin+name, typed) {
			builtins = append(builtins, packfile.Builtin+name)
		}
	}
	return builtins, cobra.ShellCompDirectiveDefault
}

func jsonFlag(cmd *cobra.Command, json *bool) {
	cmd.Flags().BoolVar(json, "json", false, "print one JSON object per line")
}

// printer buffers standard output. It remembers a write error, so a verb need
// not check each write.
type printer struct {
	*bufio.Writer
	cli.Style
}

// printing calls use with a printer, and flushes it. A closed pipe is no error,
// and leaves the verdict of use as it is.
func printing(cmd *cobra.Command, use func(*printer) error) error {
	out := &printer{bufio.NewWriterSize(cmd.OutOrStdout(), 64<<10), cli.NewStyle(cmd.OutOrStdout())}
	err := use(out)
	if flushErr := out.Flush(); flushErr != nil && !cli.IsClosedPipe(flushErr) {
		return flushErr
	}
	if cli.IsClosedPipe(err) {
		return nil
	}
	return err
}

// inspecting is printing with the named pack open.
func inspecting(cmd *cobra.Command, name string, use func(*packfile.Pack, *printer) error) error {
	return packfile.Use(name, func(pack *packfile.Pack) error {
		return printing(cmd, func(out *printer) error { return use(pack, out) })
	})
}

func (p *printer) linef(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (p *printer) startObject() show.Object { return show.StartObject(p.AvailableBuffer()) }

func (p *printer) endObject(o show.Object) { _, _ = p.Write(o.End()) }

// failed reports whether a write has failed, so that more output is in vain.
func (p *printer) failed() bool {
	_, err := p.Write(nil)
	return err != nil
}

// answer turns a verb's finding into its exit status, unless it failed.
func answer(positive bool, err error) error {
	if err == nil && !positive {
		return cli.ErrNegative
	}
	return err
}

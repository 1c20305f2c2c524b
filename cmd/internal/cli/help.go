package cli

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"
)

// execute runs root, and holds the help, the version and completion scripts to the
// rules of other output. Left alone, cobra ignores some write errors, and prints others.
func execute(root *cobra.Command) error {
	text := &helpWriter{w: root.OutOrStdout()}
	root.SetOut(text)
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		// A verb needs the file itself, to tell whether it is a terminal.
		if cmd.Name() != "help" {
			root.SetOut(text.w)
		}
	}
	err := root.Execute()
	if IsClosedPipe(text.err) {
		return err
	}
	return cmp.Or(err, text.err)
}

// A helpWriter keeps its first error to itself.
type helpWriter struct {
	w   io.Writer
	err error
}

func (h *helpWriter) Write(p []byte) (int, error) {
	if h.err == nil {
		_, h.err = h.w.Write(p)
	}
	return len(p), nil
}

// Package cli holds what trie-pack and trie-inspect share: exit statuses,
// messages, the version, terminal output and the progress bar.
package cli

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// The exit statuses of both commands.
const (
	ExitDone     = 0
	ExitNegative = 1
	ExitFailure  = 2
)

var (
	// ErrNegative ends a command with ExitNegative and no message.
	ErrNegative = errors.New("negative answer")
	// ErrReported ends a command with ExitFailure after it has printed its own errors.
	ErrReported = errors.New("failure already reported")
)

// version is set in release builds with -ldflags=-X.
var version string

// Version names this build: the release, else the module version that Go recorded.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Run executes root, prints its error if it has one, and returns the exit status.
// A closed output pipe shows as a write error, which is never printed. It is a
// failure unless the command has kept its verdict; see [Output].
func Run(root *cobra.Command) int {
	surviveClosedPipe()
	cleanUpOnSignal()
	root.Version = Version()
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return UsageError(cmd, "%v", err)
	})
	switch err := execute(root); {
	case err == nil:
		return ExitDone
	case errors.Is(err, ErrNegative):
		return ExitNegative
	case errors.Is(err, ErrReported), IsClosedPipe(err):
		return ExitFailure
	default:
		PrintError(root, err)
		return ExitFailure
	}
}

// UsageError describes a mistake on the command line and points to the help.
func UsageError(cmd *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s (see '%s --help')", fmt.Sprintf(format, args...), cmd.CommandPath())
}

// PrintError writes "command: error: cause" to standard error.
func PrintError(cmd *cobra.Command, err error) { message(cmd, Red, "error:", err.Error()) }

// Warnf writes "command: warning: text" to standard error.
func Warnf(cmd *cobra.Command, format string, args ...any) {
	message(cmd, Yellow, "warning:", fmt.Sprintf(format, args...))
}

// Notef writes "command: text" to standard error.
func Notef(cmd *cobra.Command, format string, args ...any) {
	message(cmd, "", "", fmt.Sprintf(format, args...))
}

// message makes control characters visible even in a pipe: messages quote
// file names and keys, and logs are read on terminals too.
func message(cmd *cobra.Command, colour Colour, label, text string) {
	stderr := cmd.ErrOrStderr()
	if label != "" {
		label = NewStyle(stderr).Paint(colour, label) + " "
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Visible(line)
	}
	fmt.Fprintf(stderr, "%s: %s%s\n", cmd.Root().Name(), label, strings.Join(lines, "\n"))
}

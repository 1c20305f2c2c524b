package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/cobra"
)

func writeToClosedPipe(t *testing.T) error {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	r.Close()
	_, err = w.WriteString("x")
	return fmt.Errorf("printing: %w", err)
}

func TestRun(t *testing.T) {
	for _, c := range []struct {
		args   []string
		err    error
		status int
		stderr string
	}{
		{status: ExitDone},
		{err: writeToClosedPipe(t), status: ExitFailure},
		{err: ErrNegative, status: ExitNegative},
		{err: ErrReported, status: ExitFailure},
		{err: errors.New("a\x1b[2J\nb"), status: ExitFailure, stderr: "tool: error: a\\x1b[2J\nb\n"},
		{args: []string{"--no"}, status: ExitFailure, stderr: "tool: error: unknown flag: --no (see 'tool --help')\n"},
	} {
		var stderr strings.Builder
		root := &cobra.Command{Use: "tool", RunE: func(*cobra.Command, []string) error { return c.err }}
		root.SetArgs(append([]string{}, c.args...))
		root.SetErr(&stderr)
		if status := Run(root); status != c.status || stderr.String() != c.stderr {
			t.Errorf("%v %v: got %d and %q, want %d and %q", c.args, c.err, status, &stderr, c.status, c.stderr)
		}
	}
}

func TestStyle(t *testing.T) {
	const hostile = "é\t\r\n\x00\x1b\x7f\xff\u009b\u202e\u2028\uFFFD"
	plain, terminal := NewStyle(io.Discard), Style{Terminal: true, Colour: true}
	if got := plain.Paint(Green, plain.Text(hostile)); got != hostile {
		t.Errorf("a pipe gets %q", got)
	}
	want := "\x1b[32m" + `é\t\r\n\x00\x1b\x7f\xff\u009b\u202e\u2028` + "\uFFFD\x1b[0m"
	if got := terminal.Paint(Green, terminal.Text(hostile)); got != want {
		t.Errorf("a terminal gets %q, want %q", got, want)
	}
}

func TestProgress(t *testing.T) {
	show := func(total int64, duration time.Duration) string {
		var screen strings.Builder
		synctest.Test(t, func(*testing.T) {
			p := startProgress(&screen, "first", total)
			p.Add(1)
			p.Describe("lab\x1bel")
			time.Sleep(duration)
			p.Stop()
			p.Stop()
		})
		return screen.String()
	}
	if got := show(4, progressDelay/2); got != "" {
		t.Errorf("a short job shows %q", got)
	}
	for total, want := range map[int64]string{4: "25%", 1: "0%", 0: "s]"} {
		got := show(total, 2*time.Second)
		if !strings.Contains(got, `lab\x1bel`) || !strings.Contains(got, want) || !strings.HasSuffix(got, "  \r") {
			t.Errorf("a long job of %d shows %q, want the label, %q and then a blank line", total, got, want)
		}
	}
	hidden := StartProgress(io.Discard, "", 1)
	if hidden != nil {
		t.Error("a pipe gets a bar")
	}
	hidden.Add(1)
	hidden.Describe("")
	hidden.Stop()
}

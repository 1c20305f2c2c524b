//go:build unix

package cli

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/triepack/triepack/internal/sys/atomicfile"
)

// writerVariable turns the test binary into a command that starts to replace the
// file "out" and never finishes. With the value "gently" it waits for an interrupt first.
const writerVariable = "TRIEPACK_TEST_WRITER"

func TestMain(m *testing.M) {
	mode := os.Getenv(writerVariable)
	if mode == "" {
		os.Exit(m.Run())
	}
	os.Exit(Run(&cobra.Command{Use: "writer", RunE: func(cmd *cobra.Command, _ []string) error {
		if _, err := atomicfile.Create("out"); err != nil {
			return err
		}
		if mode == "gently" {
			ctx := UntilInterrupted(cmd.Context())
			fmt.Println("waiting")
			<-ctx.Done()
		}
		fmt.Println("writing")
		time.Sleep(time.Minute)
		return nil
	}}))
}

func TestASignalEndsAWriteAndLeavesNoFile(t *testing.T) {
	if testing.Short() {
		t.Skip("starts processes, which an emulator may not follow")
	}
	for _, c := range []struct {
		mode    string
		signals []syscall.Signal
	}{
		{"at once", []syscall.Signal{syscall.SIGINT}},
		{"at once", []syscall.Signal{syscall.SIGTERM}},
		{"at once", []syscall.Signal{syscall.SIGHUP}},
		{"gently", []syscall.Signal{syscall.SIGINT, syscall.SIGTERM}},
	} {
		last := c.signals[len(c.signals)-1]
		if signal.Ignored(last) {
			continue // The command would inherit that, and rightly go on.
		}
		self, _ := os.Executable()
		writer := exec.Command(self)
		writer.Dir, writer.Env = t.TempDir(), append(os.Environ(), writerVariable+"="+c.mode)
		stdout, _ := writer.StdoutPipe()
		if err := writer.Start(); err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewScanner(stdout)
		for _, s := range c.signals {
			if !lines.Scan() || writer.Process.Signal(s) != nil {
				t.Errorf("%v: the command ended before %v", c, s)
			}
		}
		_ = writer.Wait() // The status says the same.
		left, _ := os.ReadDir(writer.Dir)
		if status := writer.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != last || len(left) > 0 {
			t.Errorf("%v: %v, and left %v", c, writer.ProcessState, left)
		}
	}
}

package native

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/triepack/triepack/bench/internal/core"
)

// A Process is a running peer that has loaded its inputs and makes one pass
// over them on each request. It times itself, so the pipe costs it nothing.
type Process struct {
	// BuildTime and Size are the time that the peer took to make its tables,
	// and their bytes. They are zero for re2c.
	BuildTime time.Duration
	Size      int

	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

func start(path string, args ...string) (*Process, error) {
	p := &Process{cmd: exec.Command(path, args...)}
	p.cmd.Stderr = os.Stderr
	answers, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.answers = bufio.NewReader(answers)
	if p.requests, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	facts, err := p.answers.ReadString('\n')
	if err == nil && strings.TrimSpace(facts) != "" {
		_, err = fmt.Sscan(facts, &p.BuildTime, &p.Size)
	}
	if err != nil {
		return nil, fmt.Errorf("starting %s: %w", path, errors.Join(err, p.Close()))
	}
	return p, nil
}

// Time makes one timed pass on the caller's core, and returns how many things it found.
func (p *Process) Time() (found int, elapsed time.Duration, err error) {
	if err := core.Share(p.cmd.Process.Pid); err != nil {
		return 0, 0, err
	}
	found, nanoseconds, err := p.ask("t")
	return found, time.Duration(nanoseconds), err
}

// Digest makes one untimed pass and returns the digest of what it found.
func (p *Process) Digest() (uint64, error) {
	_, digest, err := p.ask("d")
	return digest, err
}

func (p *Process) ask(request string) (found int, value uint64, err error) {
	if _, err = io.WriteString(p.requests, request); err == nil {
		_, err = fmt.Fscanln(p.answers, &found, &value)
	}
	if err != nil {
		return 0, 0, fmt.Errorf("asking %s: %w", p.cmd.Path, err)
	}
	return found, value, nil
}

// Close ends the process and waits for it.
func (p *Process) Close() error {
	return errors.Join(p.requests.Close(), p.cmd.Wait())
}

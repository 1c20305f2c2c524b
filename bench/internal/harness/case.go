package harness

import (
	"bytes"
	"fmt"
	"os"

	"github.com/triepack/triepack/bench/internal/report"
	"github.com/triepack/triepack/bench/internal/workload"
)

// A Case is one comparison, while it is being set up. As with testing.T, a
// failure ends the case at once, so its methods return no errors.
type Case struct {
	inputs   workload.Dir
	entrants []*Entrant
	work     int
	result   report.Case
	cleanups []func() error
	allCores bool
}

// failure is what Check panics with.
type failure struct{ err error }

// Check fails the case if err is not nil.
func (c *Case) Check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Cleanup has release called when the case is over.
func (c *Case) Cleanup(release func() error) {
	c.cleanups = append(c.cleanups, release)
}

// AllCores lets the entrants, and the processes that they start, use every core.
func (c *Case) AllCores() { c.allCores = true }

// Bytes says that a pass covers n bytes. Speeds are shown in MB/s.
func (c *Case) Bytes(n int) { c.Rate(n, "MB") }

// Rate says that a pass covers n items. Speeds are shown in millions of them a
// second, under a name such as "Mtokens".
func (c *Case) Rate(n int, millions string) {
	c.work, c.result.Unit = n, report.Unit{Name: millions, Rate: true}
}

// Operations says that a pass is n operations of the given name. Speeds are
// shown as the time that one takes.
func (c *Case) Operations(n int, name string) {
	c.work, c.result.Unit = n, report.Unit{Name: name}
}

// Target asks that one entrant be at least so many times as fast as another.
// If either was not entered, as when the CPU lacks a kernel, the target is
// reported as not measured.
func (c *Case) Target(entrant, peer string, atLeast float64) {
	c.result.Targets = append(c.result.Targets, report.Target{Entrant: entrant, Peer: peer, AtLeast: atLeast})
}

// Limit reports a figure that the case measured itself, and its allowed maximum.
func (c *Case) Limit(name string, value, atMost float64, unit string) {
	c.result.Limits = append(c.result.Limits, report.Limit{Name: name, Value: value, AtMost: atMost, Unit: unit})
}

// Notef adds a line to the report.
func (c *Case) Notef(format string, args ...any) {
	c.result.Notes = append(c.result.Notes, fmt.Sprintf(format, args...))
}

// Path returns the path of one of package workload's standard inputs.
func (c *Case) Path(name string) string {
	path, err := c.inputs.Standard(name)
	c.Check(err)
	return path
}

// Derive returns the path of a further input, which is kept between runs.
func (c *Case) Derive(name string, contents func() []byte) string {
	path, err := c.inputs.Derived(name, contents)
	c.Check(err)
	return path
}

// TempDir returns a new folder that lasts as long as the case.
func (c *Case) TempDir() string {
	dir, err := os.MkdirTemp("", "triepack-bench-")
	c.Check(err)
	c.Cleanup(func() error { return os.RemoveAll(dir) })
	return dir
}

// Read returns the contents of the file at path.
func (c *Case) Read(path string) []byte {
	data, err := os.ReadFile(path)
	c.Check(err)
	return data
}

// Lines returns the non-empty lines of the file at path, as slices of one buffer.
func (c *Case) Lines(path string) [][]byte {
	return bytes.FieldsFunc(c.Read(path), func(r rune) bool { return r == '\n' })
}

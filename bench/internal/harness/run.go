package harness

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/triepack/triepack/bench/internal/core"
	"github.com/triepack/triepack/bench/internal/report"
	"github.com/triepack/triepack/bench/internal/workload"
)

// A Runner runs the cases of suites.
type Runner struct {
	Inputs workload.Dir
	Filter *regexp.Regexp // chooses cases by "suite/case"
	Rounds int            // timed passes of each entrant
}

// Names returns the full names of the chosen cases.
func (r Runner) Names(suites []*Suite) []string {
	var names []string
	for name := range r.chosen(suites) {
		names = append(names, name)
	}
	return names
}

// Run runs the chosen cases. A case that fails has its Error set.
func (r Runner) Run(suites []*Suite) iter.Seq[report.Case] {
	return func(yield func(report.Case) bool) {
		for name, setup := range r.chosen(suites) {
			c := &Case{inputs: r.Inputs, result: report.Case{Name: name}}
			if err := c.run(setup, r.Rounds); err != nil {
				c.result = report.Case{Name: name, Error: err.Error()}
			}
			if !yield(c.result) {
				return
			}
		}
	}
}

func (r Runner) chosen(suites []*Suite) iter.Seq2[string, func(*Case)] {
	return func(yield func(string, func(*Case)) bool) {
		for _, suite := range suites {
			for _, d := range suite.cases {
				if name := suite.Name + "/" + d.name; r.Filter.MatchString(name) && !yield(name, d.setup) {
					return
				}
			}
		}
	}
}

func (c *Case) run(setup func(*Case), rounds int) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
		for _, release := range slices.Backward(c.cleanups) {
			err = errors.Join(err, release())
		}
	}()
	setup(c)
	c.warmUp()
	c.compareCounts()
	c.compareDigests()
	c.time(rounds)
	c.result.Summarize()
	return nil
}

// warmUp makes each entrant's first pass, which is not timed.
func (c *Case) warmUp() {
	for _, e := range c.entrants {
		if e.work == 0 {
			e.work = c.work
		}
		if e.work == 0 {
			c.Check(errors.New("the case does not say how much work a pass is"))
		}
		found, elapsed, err := e.pass()
		c.Check(err)
		c.result.Entrants = append(c.result.Entrants,
			report.Entrant{Name: e.name, Ours: e.ours, Found: found, Work: e.work, Differs: e.differs})
		if e.once {
			c.result.Entrants[len(c.result.Entrants)-1].Times = []time.Duration{elapsed}
			c.Notef("%s is timed once.", e.name)
		}
	}
}

func (c *Case) compareCounts() {
	var first *report.Entrant
	for _, e := range c.result.Entrants {
		switch {
		case e.Differs != "":
		case first == nil:
			first = &e
		case e.Found != first.Found:
			c.Check(fmt.Errorf("%s found %d, but %s found %d", first.Name, first.Found, e.Name, e.Found))
		}
	}
}

func (c *Case) compareDigests() {
	var first *Entrant
	var want Digest
	for _, e := range c.entrants {
		if e.differs != "" || e.digest == nil {
			continue
		}
		got, err := e.digest()
		c.Check(err)
		if first == nil {
			first, want = e, got
		} else if got != want {
			c.Check(fmt.Errorf("%s and %s found equally many things, but not the same ones", first.name, e.name))
		}
	}
}

func (c *Case) time(rounds int) {
	if !c.allCores {
		release, err := core.Pin()
		c.Check(err)
		c.Cleanup(release)
	}
	for round := range rounds {
		for turn := range c.entrants {
			// Each round starts one entrant later, so that none is always first.
			i := (round + turn) % len(c.entrants)
			if c.entrants[i].once {
				continue
			}
			result := &c.result.Entrants[i]
			runtime.GC() // no entrant pays for another's garbage
			found, elapsed, err := c.entrants[i].pass()
			c.Check(err)
			if found != result.Found {
				c.Check(fmt.Errorf("%s found %d at first, then %d", result.Name, result.Found, found))
			}
			result.Times = append(result.Times, elapsed)
		}
	}
}

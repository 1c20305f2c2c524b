package harness

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/bench/internal/report"
)

func runCase(t *testing.T, rounds int, setup func(*Case)) report.Case {
	t.Helper()
	suite := &Suite{Name: "suite"}
	suite.Case("chosen", func(c *Case) { c.Bytes(1); setup(c) })
	suite.Case("other", func(*Case) { t.Error("set up a case that the filter leaves out") })
	runner := Runner{Filter: regexp.MustCompile("^suite/chosen$"), Rounds: rounds}
	return slices.Collect(runner.Run([]*Suite{suite}))[0]
}

func finds(n int) func() int { return func() int { return n } }

func TestPassesInterleave(t *testing.T) {
	var order string
	result := runCase(t, 3, func(c *Case) {
		c.Ours("a", func() int { order += "a"; return 1 })
		c.Peer("b", func() int { order += "b"; return 1 })
	})
	if want := "ab" + "ab" + "ba" + "ab"; order != want || result.Error != "" {
		t.Errorf("passes ran as %s with error %q, want %s", order, result.Error, want)
	}
	if got := len(result.Entrants[1].Times); got != 3 {
		t.Errorf("%d passes were timed, want 3", got)
	}
}

func TestEntrantsMustAgree(t *testing.T) {
	for name, test := range map[string]struct {
		setup     func(*Case)
		wantError string
	}{
		"counts": {func(c *Case) {
			c.Ours("a", finds(1))
			c.Peer("b", finds(2))
		}, "a found 1, but b found 2"},
		"digests": {func(c *Case) {
			c.Ours("a", finds(1)).Digest(func(d *Digest) { d.Add(1, 2) })
			c.Peer("b", finds(1)).Digest(func(d *Digest) { d.Add(2, 1) })
		}, "not the same ones"},
		"rounds": {func(c *Case) {
			n := 0
			c.Ours("a", func() int { n++; return n })
		}, "a found 1 at first, then 2"},
		"any order": {func(c *Case) {
			c.Ours("a", finds(2)).Digest(func(d *Digest) { d.Add(1, 2); d.Add(3, 4) })
			c.Peer("b", finds(2)).Digest(func(d *Digest) { d.Add(3, 4); d.Add(1, 2) })
		}, ""},
		"excused": {func(c *Case) {
			c.Ours("a", finds(1))
			c.Peer("b", finds(2)).Differs("it counts spaces")
		}, ""},
	} {
		got := runCase(t, 1, test.setup).Error
		if !strings.Contains(got, test.wantError) || (got == "") != (test.wantError == "") {
			t.Errorf("%s: error %q, want %q", name, got, test.wantError)
		}
	}
}

func TestFailedSetupCleansUp(t *testing.T) {
	released := false
	result := runCase(t, 1, func(c *Case) {
		c.Cleanup(func() error { released = true; return nil })
		c.Check(errors.New("no input"))
		t.Error("setup went on after a failure")
	})
	if result.Error != "no input" || !released {
		t.Errorf("error %q, released %v", result.Error, released)
	}
}

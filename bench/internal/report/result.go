// Package report holds the benchmark's results, and shows them as text,
// Markdown and a chart. The results' JSON form is the command's
// machine-readable output.
package report

import (
	"slices"
	"time"
)

// A Case is the result of one comparison.
type Case struct {
	Name     string    `json:"case"`
	Error    string    `json:"error,omitempty"`
	Unit     Unit      `json:"unit,omitzero"`
	Entrants []Entrant `json:"entrants,omitempty"`
	Targets  []Target  `json:"targets,omitempty"`
	Limits   []Limit   `json:"limits,omitempty"`
	Notes    []string  `json:"notes,omitempty"`
}

// A Unit says how a case shows speeds.
type Unit struct {
	Name string `json:"name"`
	Rate bool   `json:"rate"` // millions a second, rather than the time for one
}

// An Entrant is the measurements of one way to do a case's work.
type Entrant struct {
	Name    string          `json:"name"`
	Ours    bool            `json:"ours"`
	Found   int             `json:"found"`
	Differs string          `json:"differs,omitempty"` // why Found need not agree
	Work    int             `json:"work"`              // bytes, items or operations in a pass
	Times   []time.Duration `json:"times_ns"`
	Median  time.Duration   `json:"median_ns"`
}

// A Target is a speed ratio that a case should reach.
type Target struct {
	Entrant string  `json:"entrant"`
	Peer    string  `json:"peer"`
	AtLeast float64 `json:"at_least"`
	Ratio   float64 `json:"ratio,omitempty"` // 0 if not measured
}

// A Limit is a figure that should stay at or below a maximum.
type Limit struct {
	Name   string  `json:"name"`
	Value  float64 `json:"value"`
	AtMost float64 `json:"at_most"`
	Unit   string  `json:"unit"`
}

// Summarize works out the medians and ratios from the entrants' times.
func (c *Case) Summarize() {
	for i, e := range c.Entrants {
		c.Entrants[i].Median = median(e.Times)
	}
	for i, t := range c.Targets {
		if e, peer := c.entrant(t.Entrant), c.entrant(t.Peer); e != nil && peer != nil {
			c.Targets[i].Ratio = e.timesAsFastAs(peer)
		}
	}
}

func (c *Case) entrant(name string) *Entrant {
	for i := range c.Entrants {
		if c.Entrants[i].Name == name {
			return &c.Entrants[i]
		}
	}
	return nil
}

// cost is the median nanoseconds for one unit of work.
func (e *Entrant) cost() float64 { return float64(e.Median) / float64(e.Work) }

// timesAsFastAs is the median of the rounds' ratios. On a shared machine the speed
// changes from second to second, and two medians may come from different spells.
func (e *Entrant) timesAsFastAs(peer *Entrant) float64 {
	ratios := make([]float64, min(len(e.Times), len(peer.Times)))
	for round := range ratios {
		ratios[round] = float64(peer.Times[round]) / float64(e.Times[round])
	}
	return median(ratios) * float64(e.Work) / float64(peer.Work)
}

func median[T time.Duration | float64](values []T) T {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// spread is the distance between the quartiles, as a share of the median.
func (e *Entrant) spread() float64 {
	times := slices.Sorted(slices.Values(e.Times))
	quarter := len(times) / 4
	return float64(times[len(times)-1-quarter]-times[quarter]) / float64(e.Median)
}

func (t Target) measured() bool { return t.Ratio > 0 }
func (t Target) met() bool      { return t.Ratio >= t.AtLeast }
func (l Limit) met() bool       { return l.Value <= l.AtMost }

package harness

import (
	"time"

	"github.com/triepack/triepack/bench/internal/native"
)

// An Entrant is one way of doing a case's work.
type Entrant struct {
	name    string
	ours    bool
	pass    func() (found int, elapsed time.Duration, err error)
	digest  func() (Digest, error)
	differs string
	work    int
	once    bool
}

// Ours enters triepack. Each call of pass does the work once and returns how
// many things it found. A pass should take a millisecond or more.
func (c *Case) Ours(name string, pass func() int) *Entrant {
	e := c.Peer(name, pass)
	e.ours = true
	return e
}

// Peer enters another way of doing the work in Go; pass is as for Ours.
func (c *Case) Peer(name string, pass func() int) *Entrant {
	return c.enter(&Entrant{name: name, pass: func() (int, time.Duration, error) {
		start := time.Now()
		found := pass()
		return found, time.Since(start), nil
	}})
}

// Native enters a native peer, with its digest, and ends it after the case.
func (c *Case) Native(name string, p *native.Process) *Entrant {
	c.Cleanup(p.Close)
	return c.enter(&Entrant{name: name, pass: p.Time, digest: func() (Digest, error) {
		sum, err := p.Digest()
		return Digest(sum), err
	}})
}

func (c *Case) enter(e *Entrant) *Entrant {
	c.entrants = append(c.entrants, e)
	return e
}

// Digest gives the entrant an untimed pass that adds all it finds to a digest.
// All the entrants that have one must agree on it, as well as on their counts.
func (e *Entrant) Digest(add func(*Digest)) *Entrant {
	e.digest = func() (Digest, error) {
		var d Digest
		add(&d)
		return d, nil
	}
	return e
}

// Differs excuses the entrant from agreeing with the others, for a reason that
// the report shows.
func (e *Entrant) Differs(reason string) *Entrant {
	e.differs = reason
	return e
}

// Once is for an entrant that takes seconds: its first pass is timed, and is its
// only one. It is compared by its count, and not by a digest.
func (e *Entrant) Once() *Entrant {
	e.once, e.digest = true, nil
	return e
}

// Work sets the size of this entrant's pass, where it is not the case's.
func (e *Entrant) Work(amount int) *Entrant {
	e.work = amount
	return e
}

package scan

import (
	"runtime"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/scan/internal/domain"
)

// LookupDomain returns the longest key that is the host name, or follows one of
// its dots to the end, with its span in host. One final dot is ignored. So the
// key "t.example" covers "ads.t.example." but not "not.example". It finds nothing
// if an allowed phrase covers the host in the same way.
func (p *Pack) LookupDomain(host []byte) (Match, bool) {
	t := p.tables()
	key, start, end := domain.Longest(t, host)
	runtime.KeepAlive(t)
	if key < 0 {
		return Match{Key: -1}, false
	}
	return Match{key, start, end}, true
}

// LookupDomainString is [Pack.LookupDomain] for a string.
func (p *Pack) LookupDomainString(host string) (Match, bool) {
	return p.LookupDomain(flat.StringBytes(host))
}

package suites

import (
	"bytes"
	"fmt"
	"math/rand/v2"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

const domainCount = 1_000_000

// hostMaker makes up host names from English words.
type hostMaker struct {
	*rand.Rand
	words [][]byte
}

func (m hostMaker) word() string { return string(m.words[m.IntN(len(m.words))]) }

func (m hostMaker) oneOf(choices ...string) string { return choices[m.IntN(len(choices))] }

// name returns one or two words under a top-level domain, a third of them with a subdomain.
func (m hostMaker) name() string {
	name := m.word() + m.oneOf("", m.word(), "-"+m.word()) + m.oneOf(".com", ".com", ".com", ".net", ".org", ".io", ".de", ".ru", ".co.uk", ".xyz")
	return m.below(name, m.IntN(3)/2)
}

func (m hostMaker) below(name string, labels int) string {
	for range labels {
		name = m.oneOf("www", "cdn", "api", "ads", "static", m.word()) + "." + name
	}
	return name
}

func domainInputs(c *harness.Case) (names, hosts [][]byte) {
	words := c.Lines(c.Path("find-100000.txt"))
	names = c.Lines(c.Derive("domain-names.txt", func() (list []byte) {
		maker, seen := hostMaker{rand.New(rand.NewPCG(1, 1)), words}, map[string]bool{}
		for len(seen) < domainCount {
			if name := maker.name(); !seen[name] {
				seen[name], list = true, fmt.Appendln(list, name)
			}
		}
		return list
	}))
	return names, c.Lines(c.Derive("domain-hosts.txt", func() (list []byte) {
		maker := hostMaker{rand.New(rand.NewPCG(2, 2)), words}
		for range domainCount {
			name := maker.oneOf(maker.name(), string(names[maker.IntN(len(names))]))
			list = fmt.Appendln(list, maker.below(name, maker.IntN(3)))
		}
		return list
	}))
}

// queryDomains finds the longest listed domain of each host.
func queryDomains(c *harness.Case) {
	names, hosts := domainInputs(c)
	c.Operations(len(hosts), "host")
	c.Notef("%d made-up names; as many hosts, half made from a listed name and half from a new one, with 0 to 2 more labels", len(names))
	c.Notef("the map is tried for each suffix, longest first, and folds no case")

	for _, mode := range []format.Case{format.Exact, format.ASCII} {
		name, pack := "case "+mode.String(), openPack(c, buildList(c, builder.Options{Case: mode}, names), bestKernel())
		enterQueries(c.Ours, name, func(found func(query, key int)) {
			for i, host := range hosts {
				if m, ok := pack.LookupDomain(host); ok {
					found(i, m.Key)
				}
			}
		})
		c.Target(name, "go-map", 1.3)
	}

	ids := make(map[string]int, len(names))
	for id, name := range names {
		ids[string(name)] = id
	}
	enterQueries(c.Peer, "go-map", func(found func(query, key int)) {
		for i, host := range hosts {
			if id, ok := domainInMap(ids, host); ok {
				found(i, id)
			}
		}
	})
}

func domainInMap(ids map[string]int, host []byte) (int, bool) {
	for {
		if id, ok := ids[string(host)]; ok {
			return id, true
		}
		dot := bytes.IndexByte(host, '.')
		if dot < 0 {
			return 0, false
		}
		host = host[dot+1:]
	}
}

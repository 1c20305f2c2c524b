package suites

import (
	"io"
	"runtime"
	"slices"

	"github.com/corazawaf/coraza/v3"

	"github.com/triepack/triepack/adapters/corazapm"
	"github.com/triepack/triepack/bench/internal/harness"
)

func init() {
	register("coraza", func(s *harness.Suite) {
		s.Case("operator-headers", func(c *harness.Case) {
			values := corazaHeaderValues(c)
			c.Notef("%d distinct header values and URIs from the rule set's regression tests", len(values))
			corazaOperators(c, values)
		})
		s.Case("operator-bodies", func(c *harness.Case) {
			c.Notef("bodies of 8 KiB: prose, Go source and JSON, in equal parts")
			corazaOperators(c, corazaBodies(c))
		})
		s.Case("request", func(c *harness.Case) { corazaRequests(c, make([]string, 100)) })
		s.Case("request-and-page", func(c *harness.Case) { corazaRequests(c, corazaBodies(c)[:12]) })
		s.Case("start", corazaStart)
	})
}

// corazaSides enters one way of working for each matcher. Each side's config holds the OWASP rules.
func corazaSides(c *harness.Case, pass func(name string, config coraza.WAFConfig) func() int) {
	c.Cleanup(corazapm.Register(corazapm.Options{Prefix: corazaPrefix}).Close)
	c.Ours("triepack", pass("triepack", corazaRuleSet(c, corazaPrefix)))
	c.Peer("coraza", pass("coraza", corazaRuleSet(c, "")))
}

func corazaOpen(c *harness.Case, config coraza.WAFConfig) (waf coraza.WAF, release func() error) {
	waf, err := coraza.NewWAF(config)
	c.Check(err)
	return waf, waf.(io.Closer).Close
}

// corazaOperators times each phrase operator of the rule set on each value.
func corazaOperators(c *harness.Case, values []string) {
	corazaSides(c, func(_ string, config coraza.WAFConfig) func() int {
		waf, release := corazaOpen(c, config)
		c.Cleanup(release)
		uses := corazaPhraseOperators(waf)
		c.Operations(len(values)*len(uses), "evaluation")
		return func() (matched int) {
			for _, value := range values {
				for _, use := range uses {
					if use.operator.Evaluate(use.tx, value) {
						matched++
					}
				}
			}
			return matched
		}
	})
	c.Target("triepack", "coraza", 2)
}

// corazaRequests times whole exchanges: a browser's request, and each page in reply.
func corazaRequests(c *harness.Case, pages []string) {
	c.Operations(len(pages), "exchange")
	corazaSides(c, func(_ string, config coraza.WAFConfig) func() int {
		waf, release := corazaOpen(c, config)
		c.Cleanup(release)
		return func() (rules int) {
			for _, page := range pages {
				rules += corazaExchange(c, waf, page)
			}
			return rules
		}
	})
}

func corazaExchange(c *harness.Case, waf coraza.WAF, page string) (matchedRules int) {
	tx := waf.NewTransaction()
	defer tx.Close()
	tx.ProcessURI("/catalogue/search?q=winter+walking+boots&size=42&sort=price&page=2", "GET", "HTTP/1.1")
	for header := range slices.Chunk([]string{
		"Host", "shop.example",
		"User-Agent", "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0",
		"Accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
		"Accept-Language", "en-GB,en;q=0.5",
		"Referer", "https://shop.example/catalogue/shoes",
		"Cookie", "basket=7f3a9c1e5b2d4086a1c3; theme=dark; consent=yes",
	}, 2) {
		tx.AddRequestHeader(header[0], header[1])
	}
	tx.ProcessRequestHeaders()
	_, err := tx.ProcessRequestBody()
	c.Check(err)
	tx.AddResponseHeader("Content-Type", "text/html")
	tx.ProcessResponseHeaders(200, "HTTP/1.1")
	_, _, err = tx.WriteResponseBody([]byte(page))
	c.Check(err)
	_, err = tx.ProcessResponseBody()
	c.Check(err)
	return len(tx.MatchedRules())
}

// corazaStart times making a firewall of the whole rule set, with every phrase compiled anew.
func corazaStart(c *harness.Case) {
	c.Operations(1, "start")
	corazaSides(c, func(name string, config coraza.WAFConfig) func() int {
		before := corazaLiveHeap()
		waf, release := corazaOpen(c, config)
		c.Notef("with %s's operators, the firewall holds %.1f MiB", name, float64(corazaLiveHeap()-before)/(1<<20))
		runtime.KeepAlive(waf)
		c.Check(release())
		return func() int {
			waf, release := corazaOpen(c, config)
			operators := len(corazaPhraseOperators(waf))
			c.Check(release()) // empties Coraza's cache
			return operators
		}
	})
}

func corazaLiveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The first only sets pooled objects aside.
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

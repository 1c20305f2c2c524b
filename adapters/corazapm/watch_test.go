package corazapm_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/corazawaf/coraza/v3"

	"github.com/triepack/triepack/adapters/corazapm"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
)

func publish(t *testing.T, path string, mode format.Case, phrases ...string) {
	t.Helper()
	b := builder.New(builder.Options{Case: mode})
	for _, phrase := range phrases {
		if err := b.Add(phrase); err != nil {
			t.Fatal(err)
		}
	}
	if err := b.WriteFile(path); err != nil {
		t.Fatal(err)
	}
}

func TestPacksAreReloadedUnderLoad(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "agents.data.trie")
	publish(t, path, format.ASCII, "always", "old")
	events := make(chan string, 100)
	operators := corazapm.Register(corazapm.Options{
		Prefix: prefix, PackDir: dir,
		OnReload: func(path string) { events <- "reloaded " + path },
		OnError:  func(err error) { events <- err.Error() },
	})
	defer operators.Close()
	config := coraza.NewWAFConfig().WithDirectives(withPrefix(probeRule("@pmFromFile lists/agents.data", ",capture")))
	waf := newWAF(t, config)

	var load sync.WaitGroup
	var done atomic.Bool
	defer load.Wait()
	defer done.Store(true)
	load.Go(func() {
		for !done.Load() {
			if matched, _ := probe(waf, "ALWAYS"); !matched {
				t.Error("a phrase of every version was missed")
				return
			}
		}
	})
	expect := func(event, phrase string) {
		t.Helper()
		for got := ""; !strings.Contains(got, event); {
			select {
			case got = <-events:
			case <-time.After(time.Minute):
				t.Fatalf("no event has %q", event)
			}
		}
		if _, captures := probe(waf, "Old New Newer"); captures[0] != phrase {
			t.Errorf("after the event %q, the capture is %q, want %q", event, captures[0], phrase)
		}
	}

	expect("", "Old")
	publish(t, path, format.ASCII, "always", "new")
	expect("reloaded "+path, "New")
	publish(t, path, format.Exact, "always", "Old")
	expect("--case ascii", "New")
	if err := os.WriteFile(path, []byte("<html>Please log in</html>"), 0o644); err != nil {
		t.Fatal(err)
	}
	expect(path, "New")
	publish(t, path, format.ASCII, "always", "newer")
	expect("reloaded", "Newer")
	operators.Close()
	expect("", "Newer")
	if _, err := coraza.NewWAF(config); err == nil {
		t.Error("a firewall was given a pack that nothing follows")
	}
}

func TestBadPackStopsTheStart(t *testing.T) {
	dir := t.TempDir()
	defer corazapm.Register(corazapm.Options{Prefix: prefix, PackDir: dir}).Close()
	publish(t, filepath.Join(dir, "exact.data.trie"), format.Exact, "word")
	if err := os.WriteFile(filepath.Join(dir, "cut.data.trie"), []byte("cut"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"exact.data", "cut.data"} {
		_, err := coraza.NewWAF(coraza.NewWAFConfig().WithDirectives(withPrefix(probeRule("@pmFromFile "+name, ""))))
		if err == nil || !strings.Contains(err.Error(), name+".trie") {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

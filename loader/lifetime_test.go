package loader_test

import (
	"bytes"
	"io"
	"iter"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// holders are the two ways to hold a mapped pack. After end, nothing but a scan
// keeps it mapped.
var holders = map[string]func(t *testing.T, path string) (pack *scan.Pack, end func()){
	"Close": func(t *testing.T, path string) (*scan.Pack, func()) {
		pack := open(t, path)
		return pack.Pack, func() { must(t, pack.Close()) }
	},
	"Release": func(t *testing.T, path string) (*scan.Pack, func()) {
		w := watch(t, path, loader.WatchOptions{Map: true})
		snapshot := w.Acquire()
		must(t, w.Close())
		return snapshot.Pack, snapshot.Release
	},
}

// Reflection brings methods added later under this test too.
func TestEveryMethodPanicsPlainlyAfterTheEnd(t *testing.T) {
	for name, hold := range holders {
		pack, end := hold(t, save(t, edition(t, 1)))
		end()
		end()
		for method, value := range reflect.ValueOf(pack).Methods() {
			if cause := panicOf(func() { callAndDrain(value) }); !isMisuse(cause) {
				t.Errorf("%s after %s: got the panic %v", method.Name, name, cause)
			}
		}
	}
}

// callAndDrain calls a method with zero values, and runs an iterator that it returns.
func callAndDrain(method reflect.Value) {
	var arguments []reflect.Value
	for parameter := range method.Type().Ins() {
		arguments = append(arguments, reflect.Zero(parameter))
	}
	if method.Type().IsVariadic() {
		arguments = arguments[:len(arguments)-1]
	}
	for _, result := range method.Call(arguments) {
		if result.Kind() == reflect.Func {
			result.Call([]reflect.Value{reflect.Zero(result.Type().In(0))})
		}
	}
}

func each[T any](items iter.Seq[T], step func()) {
	for range items {
		step()
	}
}

func eachRead[T any](items iter.Seq2[T, error], step func()) {
	for _, err := range items {
		if err == nil {
			step()
		}
	}
}

func stepping(step func()) scan.Replacement {
	return scan.WithFunc(func(dst []byte, _ int, _ []byte) []byte {
		step()
		return dst
	})
}

// longText is many chunks long, so that a scan must return to the tables.
var longText = bytes.Repeat(append(slices.Clone(orchard), '\n'), 2000)

func longStream() io.Reader { return iotest.HalfReader(bytes.NewReader(longText)) }

// scans calls step once for each item of each way to scan.
var scans = map[string]func(p *scan.Pack, step func()){
	"Find":           func(p *scan.Pack, step func()) { each(p.Find(longText), step) },
	"Tokens":         func(p *scan.Pack, step func()) { each(p.Tokens(longText), step) },
	"KeysWithPrefix": func(p *scan.Pack, step func()) { each(p.KeysWithPrefix(nil), step) },
	"FindReader":     func(p *scan.Pack, step func()) { eachRead(p.FindReader(longStream()), step) },
	"TokensReader":   func(p *scan.Pack, step func()) { eachRead(p.TokensReader(longStream()), step) },
	"Replace":        func(p *scan.Pack, step func()) { p.Replace(nil, longText, stepping(step)) },
	"ReplaceReader":  func(p *scan.Pack, step func()) { _ = p.ReplaceReader(io.Discard, longStream(), stepping(step)) },
	"Finder": func(p *scan.Pack, step func()) {
		for f, one := p.NewFinder(longText), make([]scan.Match, 1); f.Fill(one) > 0; {
			step()
		}
	},
	"Tokenizer": func(p *scan.Pack, step func()) {
		for t, one := p.NewTokenizer(longText), make([]scan.Token, 1); t.Fill(one) > 0; {
			step()
		}
	},
}

func TestScanUnderWayFinishesAndThenTheMappingEnds(t *testing.T) {
	data := edition(t, 1)
	for holder, hold := range holders {
		for name, run := range scans {
			t.Run(holder+"/"+name, func(t *testing.T) {
				path := save(t, data)
				pack, end := hold(t, path)
				var want, got int
				run(pack, func() { want++ })
				run(pack, func() {
					if got++; got == 1 {
						end()
						collect()
					}
				})
				if got != want || want < len(fruits) {
					t.Errorf("got %d items, want %d", got, want)
				}
				eventually(t, "the unmapping", func() bool { collect(); return mappingsOf(t, path) == 0 })
			})
		}
	}
}

func TestEndRacingWithCallsGivesAnAnswerOrThePanic(t *testing.T) {
	path := save(t, edition(t, 5))
	for name, hold := range holders {
		for range 10 {
			pack, end := hold(t, path)
			var started, readers sync.WaitGroup
			for range 4 {
				started.Add(1)
				readers.Go(func() {
					started.Done()
					if cause := panicOf(func() { scanUntilPanic(pack, 5) }); !isMisuse(cause) {
						t.Errorf("racing with %s: %v", name, cause)
					}
				})
			}
			started.Wait()
			readers.Go(end)
			end()
			collect()
			readers.Wait()
		}
	}
}

func scanUntilPanic(pack *scan.Pack, want int) {
	for {
		if got, err := editionOf(pack); err != nil || got != want {
			panic(err)
		}
		runtime.Gosched()
	}
}

func TestResultsDoNotPointIntoTheMapping(t *testing.T) {
	path := save(t, edition(t, 7))
	pack := open(t, path)
	value, _ := pack.Value(0)
	appended, _ := pack.AppendValue(nil, 0)
	kind, _ := pack.KindByName("key")
	texts := []string{pack.Key(0), value, pack.KindName(kind)}
	buffers := [][]byte{pack.AppendKey(nil, 0), appended, pack.Replace(nil, []byte("fig"), scan.WithValues())}
	must(t, pack.Close())
	eventually(t, "the unmapping", func() bool { collect(); return mappingsOf(t, path) == 0 })
	if got, want := strings.Join(texts, " ")+" "+string(bytes.Join(buffers, nil)), "apple 7 key apple77"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestForgottenPackIsUnmapped(t *testing.T) {
	path := save(t, edition(t, 1))
	pack := open(t, path)
	if got := mappingsOf(t, path); got != 1 {
		t.Fatalf("%d mappings of an open pack, want 1", got)
	}
	wantEdition(t, pack.Pack, 1)
	eventually(t, "the unmapping", func() bool { collect(); return mappingsOf(t, path) == 0 })
}

// With the collector off, this process stands for one with a large, calm heap.
func TestMappingsEndThoughNothingElseCollects(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	t.Run("a backlog of closed packs", func(t *testing.T) {
		const opens, allowed = 600, 512
		path := save(t, edition(t, 1))
		for range opens {
			must(t, open(t, path).Close())
		}
		eventually(t, "the unmapping", func() bool { return mappingsOf(t, path) <= allowed })
	})
	t.Run("a watcher's old version", func(t *testing.T) {
		path := save(t, edition(t, 1))
		w := watch(t, path, loader.WatchOptions{Map: true})
		old := w.Acquire()
		wantEdition(t, old.Pack, 1)
		deploytest.Rename(t, path, edition(t, 2))
		must(t, w.Reload())
		wantEdition(t, old.Pack, 1)
		old.Release()
		eventually(t, "the unmapping", func() bool { return mappingsOf(t, path+" (deleted)") == 0 })
		runtime.KeepAlive(old)
	})
}

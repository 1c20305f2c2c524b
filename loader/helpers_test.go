package loader_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// patience is far above any normal wait, so that a busy machine fails no test.
const patience = 30 * time.Second

var fruits = []string{"apple", "cherry", "fig", "lemon", "mango", "olive", "peach"}

// edition returns a pack whose ids and values both depend on n, so that an
// answer drawn from two editions can't pass for one.
func edition(t *testing.T, n int) []byte {
	t.Helper()
	b := builder.New(builder.Options{WordChars: "[a-z]"})
	for id := range fruits {
		must(t, b.AddValue(fruits[(id+n)%len(fruits)], strconv.Itoa(n)))
	}
	return packtest.Build(t, b)
}

var orchard = []byte(strings.Join(fruits, " "))

// editionOf scans with pack, and returns the one edition that explains all it says.
func editionOf(pack *scan.Pack) (int, error) {
	n, _ := pack.IntValue(0)
	found := 0
	for m := range pack.Find(orchard) {
		word, want := string(orchard[m.Start:m.End]), fruits[(m.Key+int(n))%len(fruits)]
		id, _ := pack.LookupString(word)
		if value, _ := pack.IntValue(m.Key); word != want || pack.Key(m.Key) != want || id != m.Key || value != n {
			return 0, fmt.Errorf("edition %d: match %+v is %q, with id %d and value %d; want %q", n, m, word, id, value, want)
		}
		found++
	}
	for token := range pack.Tokens(orchard) {
		if token.Key >= 0 && fruits[(int(token.Key)+int(n))%len(fruits)] == string(orchard[token.Start:token.End]) {
			found++
		}
	}
	if found != 2*len(fruits) {
		return 0, fmt.Errorf("edition %d: %d right matches and tokens, want %d", n, found, 2*len(fruits))
	}
	return int(n), nil
}

func wantEdition(t *testing.T, pack *scan.Pack, want int) {
	t.Helper()
	if got, err := editionOf(pack); err != nil || got != want {
		t.Fatalf("got edition %d, %v; want %d", got, err, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.trie")
	deploytest.Write(t, path, data)
	return path
}

func open(t *testing.T, path string, options ...loader.Option) *loader.Pack {
	t.Helper()
	pack, err := loader.Open(path, options...)
	must(t, err)
	return pack
}

func watch(t *testing.T, path string, options loader.WatchOptions) *loader.Watcher {
	t.Helper()
	w, err := loader.Watch(path, options)
	must(t, err)
	t.Cleanup(func() { must(t, w.Close()) })
	return w
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(time.Millisecond) {
		if time.Since(began) > patience {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// panicOf returns what call panics with, or nil.
func panicOf(call func()) (cause any) {
	defer func() { cause = recover() }()
	call()
	return nil
}

// isMisuse reports whether cause is the panic for a use after Close or Release.
func isMisuse(cause any) bool {
	message, _ := cause.(string)
	return strings.Contains(message, "after Close")
}

// mappingsOf counts this process's mappings of path, replaced files included.
// It skips the rest of the test where the system does not tell.
func mappingsOf(t *testing.T, path string) int {
	t.Helper()
	maps, err := os.ReadFile("/proc/self/maps")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("this system does not list a process's mappings")
	}
	must(t, err)
	return strings.Count(string(maps), path)
}

// collect runs the collector, and waits for the cleanups that it starts.
func collect() {
	for range 2 { // A sync.Pool keeps its items through one collection.
		done := make(chan struct{})
		runtime.AddCleanup(new([64]byte), func(done chan struct{}) { close(done) }, done)
		runtime.GC()
		<-done
	}
}

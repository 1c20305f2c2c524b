package loader_test

import (
	"os"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/loader"
)

const (
	stressReaders  = 8
	stressSwaps    = 1000
	stressEditions = 11
)

func TestStress(t *testing.T) {
	editions := make([][]byte, stressEditions)
	for n := range editions {
		editions[n] = edition(t, n)
	}
	for _, mapped := range []bool{false, true} {
		t.Run("Map="+strconv.FormatBool(mapped), func(t *testing.T) {
			path := save(t, editions[1])
			collect()
			goroutines, descriptors := runtime.NumGoroutine(), countDescriptors()
			stress(t, path, mapped, editions)
			eventually(t, "the goroutines to end", func() bool { return runtime.NumGoroutine() <= goroutines })
			// No collection is forced first: it would close a leaked file.
			if now := countDescriptors(); now > descriptors {
				t.Errorf("%d descriptors are open; %d were before", now, descriptors)
			}
			eventually(t, "the mappings to end", func() bool { return mappingsOf(t, path) == 0 })
		})
	}
}

// stress puts edition g, modulo their number, in place as generation g. Its
// manual reloads race with the watcher's own.
func stress(t *testing.T, path string, mapped bool, editions [][]byte) {
	var reloads, failures atomic.Int64
	w := watch(t, path, loader.WatchOptions{
		Map:      mapped,
		OnReload: func(loader.Status) { reloads.Add(1) },
		OnError:  func(error) { failures.Add(1) },
	})
	stopReaders := startReaders(t, w)
	defer stopReaders()
	for generation := 2; generation <= stressSwaps+1; generation++ {
		put, data := deploytest.Rename, editions[generation%len(editions)]
		if !mapped && generation%2 == 0 {
			put = deploytest.Write
		}
		if generation%3 == 0 {
			put(t, path, damaged(data, generation/3))
			if w.Reload() == nil {
				t.Fatalf("damage %d was accepted", generation/3)
			}
		}
		put(t, path, data)
		must(t, w.Reload())
		runtime.Gosched()
	}
	stopReaders()
	eventually(t, "a callback for each swap and each damage", func() bool {
		return reloads.Load() == stressSwaps && failures.Load() >= stressSwaps/3
	})
	must(t, w.Close())
	if status := w.Status(); status.Generation != stressSwaps+1 || status.Versions != 0 {
		t.Errorf("at the end: %+v", status)
	}
}

func startReaders(t *testing.T, w *loader.Watcher) (stop func()) {
	var stopped atomic.Bool
	var readers sync.WaitGroup
	for range stressReaders {
		readers.Go(func() {
			var last uint64
			versions := 0
			for !stopped.Load() {
				snapshot := w.Acquire()
				runtime.Gosched() // invites a swap while the snapshot is held
				n, err := editionOf(snapshot.Pack)
				snapshot.Release()
				generation := snapshot.Generation()
				if err != nil || generation < last || uint64(n) != generation%stressEditions {
					t.Errorf("generation %d, after %d, scans as edition %d: %v", generation, last, n, err)
					return
				}
				versions += int(min(generation-last, 1))
				last = generation
			}
			if versions < 2 {
				t.Error("a reader met no swap")
			}
		})
	}
	return func() {
		stopped.Store(true)
		readers.Wait()
	}
}

// damaged spoils a pack in one of four ways, the last with a right checksum.
func damaged(good []byte, n int) []byte {
	bad := slices.Clone(good)
	switch n % 4 {
	case 0:
		return nil
	case 1:
		return bad[:n*37%len(bad)]
	case 2:
		bad[n*37%len(bad)] ^= 0x10
	default:
		pack, _ := section.Salvage(bad)
		pack.Keys.Spelled.Offsets[1] = 1 << 30
		section.Seal(bad)
	}
	return bad
}

// countDescriptors returns 0 where the system does not tell.
func countDescriptors() int {
	entries, _ := os.ReadDir("/dev/fd")
	return len(entries)
}

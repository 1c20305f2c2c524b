package loader_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/loader"
)

func wantCurrent(t *testing.T, w *loader.Watcher, want int) {
	t.Helper()
	snapshot := w.Acquire()
	defer snapshot.Release()
	wantEdition(t, snapshot.Pack, want)
}

func receive[T any](t *testing.T, c <-chan T) T {
	t.Helper()
	select {
	case value := <-c:
		return value
	case <-time.After(patience):
		t.Fatal("no callback")
		panic("unreachable")
	}
}

func TestWatchFollowsEveryWayByEventsAlone(t *testing.T) {
	for _, way := range deploytest.Ways {
		t.Run(way.Name, func(t *testing.T) {
			t.Parallel()
			file := way.Deploy(t, t.TempDir(), edition(t, 1))
			reloads := make(chan loader.Status, 1)
			w := watch(t, file.Name, loader.WatchOptions{Poll: time.Hour, OnReload: func(s loader.Status) { reloads <- s }})
			for n := 2; n <= 4; n++ {
				file.Replace(edition(t, n))
				status, snapshot := receive(t, reloads), w.Acquire()
				wantEdition(t, snapshot.Pack, n)
				if status.Generation != uint64(n) || snapshot.Generation() != uint64(n) || status.Checksum != snapshot.Checksum() || status.Err != nil {
					t.Fatalf("edition %d has generation %d and the status %+v", n, snapshot.Generation(), status)
				}
				snapshot.Release()
			}
		})
	}
}

func TestBadFileKeepsTheLastGoodVersionAndIsReportedOnce(t *testing.T) {
	good, next := edition(t, 1), edition(t, 2)
	path := save(t, good)
	failures := make(chan error, 16)
	w := watch(t, path, loader.WatchOptions{Poll: time.Millisecond, OnError: func(err error) { failures <- err }})
	first := w.Status()
	for _, bad := range []struct {
		damage func()
		want   error
	}{
		{func() { deploytest.Rename(t, path, next[:len(next)/2]) }, format.ErrTruncated},
		{func() { deploytest.Rename(t, path, slices.Concat(next[:len(next)-1], []byte{^next[len(next)-1]})) }, format.ErrChecksum},
		{func() { must(t, os.Truncate(path, 0)) }, format.ErrNotPack},
		{func() { must(t, os.Remove(path)) }, fs.ErrNotExist},
	} {
		bad.damage()
		for _, err := range []error{receive(t, failures), w.Status().Err, w.Reload()} {
			if !errors.Is(err, bad.want) {
				t.Fatalf("got %v, want %v", err, bad.want)
			}
		}
		wantCurrent(t, w, 1)
	}
	deploytest.Rename(t, path, good)
	eventually(t, "the first status again", func() bool { return w.Status() == first })
	if len(failures) > 0 {
		t.Errorf("reported again: %v", <-failures)
	}
}

func TestFailureFromOutsideTheFileIsRetried(t *testing.T) {
	path, next := save(t, edition(t, 1)), edition(t, 2)
	w := watch(t, path, loader.WatchOptions{Poll: time.Millisecond})
	t.Setenv(cpu.Variable, "abacus")
	deploytest.Rename(t, path, next)
	eventually(t, "the failure", func() bool { return w.Status().Err != nil })
	t.Setenv(cpu.Variable, "")
	eventually(t, "the retry", func() bool { return w.Status().Generation == 2 })

	t.Setenv(cpu.Variable, "abacus")
	if w.Reload() == nil {
		t.Fatal("a manual reload did not fail")
	}
	t.Setenv(cpu.Variable, "")
	eventually(t, "the retry of a manual reload", func() bool { return w.Status().Err == nil })
}

func TestOldVersionGoesWithItsLastReader(t *testing.T) {
	path := save(t, edition(t, 1))
	w := watch(t, path, loader.WatchOptions{})
	one, other := w.Acquire(), w.Acquire()
	deploytest.Write(t, path, edition(t, 2))
	must(t, w.Reload())
	wantCurrent(t, w, 2)
	wantVersions := func(want int) {
		t.Helper()
		eventually(t, "the count of versions", func() bool { return w.Status().Versions == want })
	}
	one.Release()
	one.Release()
	wantVersions(2)
	wantEdition(t, other.Pack, 1)
	other.Release()
	wantVersions(1)

	last := w.Acquire()
	must(t, w.Close())
	wantEdition(t, last.Pack, 2)
	last.Release()
	wantVersions(0)
}

func TestWatcherAfterClose(t *testing.T) {
	w := watch(t, save(t, edition(t, 1)), loader.WatchOptions{})
	must(t, w.Close())
	if cause := panicOf(func() { w.Acquire() }); !isMisuse(cause) {
		t.Errorf("Acquire: got the panic %v", cause)
	}
	if err := w.Reload(); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("Reload: got %v, want %v", err, fs.ErrClosed)
	}
	if got := w.Status().Generation; got != 1 {
		t.Errorf("generation %d, want 1", got)
	}
}

func TestCallbackMayReloadAndClose(t *testing.T) {
	path, second, third := save(t, edition(t, 1)), edition(t, 2), edition(t, 3)
	var self atomic.Pointer[loader.Watcher]
	seen := make(chan uint64, 2)
	self.Store(watch(t, path, loader.WatchOptions{OnReload: func(status loader.Status) {
		var err error
		if status.Generation == 2 {
			err = errors.Join(os.WriteFile(path, third, 0o600), self.Load().Reload())
		} else {
			err = self.Load().Close()
		}
		if err != nil {
			t.Error(err)
		}
		seen <- status.Generation
	}}))
	deploytest.Rename(t, path, second)
	if got := []uint64{receive(t, seen), receive(t, seen)}; !slices.Equal(got, []uint64{2, 3}) {
		t.Errorf("callbacks ended in the order %v", got)
	}
}

func TestStuckCallbackBlocksNoMethod(t *testing.T) {
	path := save(t, edition(t, 1))
	stuck := make(chan struct{})
	defer close(stuck)
	entered := make(chan error, 1)
	w := watch(t, path, loader.WatchOptions{OnError: func(err error) { entered <- err; <-stuck }})
	must(t, os.Remove(path))
	_ = receive(t, entered)
	deploytest.Rename(t, path, edition(t, 2))
	must(t, w.Reload())
	wantCurrent(t, w, 2)
	must(t, w.Close())
}

func TestRelativePathOutlivesChdir(t *testing.T) {
	path := save(t, edition(t, 1))
	t.Chdir(filepath.Dir(path))
	w := watch(t, filepath.Base(path), loader.WatchOptions{})
	t.Chdir(t.TempDir())
	deploytest.Rename(t, path, edition(t, 2))
	eventually(t, "the reload", func() bool { return w.Status().Generation == 2 })
}

func TestWatchNeedsAGoodStart(t *testing.T) {
	if _, err := loader.Watch(save(t, []byte("apple\ncherry\n")), loader.WatchOptions{}); !errors.Is(err, format.ErrNotPack) {
		t.Errorf("a list: got %v, want %v", err, format.ErrNotPack)
	}
	if _, err := loader.Watch(save(t, edition(t, 1)), loader.WatchOptions{Poll: -1}); err == nil {
		t.Error("a negative Poll was accepted")
	}
}

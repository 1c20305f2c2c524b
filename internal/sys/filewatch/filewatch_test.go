package filewatch

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/triepack/triepack/internal/testkit/deploytest"
)

const patience = 10 * time.Second

func withoutEvents() hintSource {
	h := newEvents()
	h.connect = func() (*fsnotify.Watcher, error) { return nil, errors.ErrUnsupported }
	return h
}

func watch(t *testing.T, options Options, hints hintSource, paths ...string) *Watcher {
	t.Helper()
	w := start(paths, options, hints)
	t.Cleanup(w.Close)
	return w
}

// awaitContent reads the file after each signal, as a user of the package does.
func awaitContent(t *testing.T, w *Watcher, path, want string) {
	t.Helper()
	deadline := time.After(patience)
	for {
		select {
		case <-w.Changes():
			if got, err := os.ReadFile(path); err == nil && string(got) == want {
				return
			}
		case <-deadline:
			t.Fatalf("no signal led to the content %q", want)
		}
	}
}

func TestFollowsEveryWayToReplaceAFile(t *testing.T) {
	modes := []struct {
		name  string
		poll  time.Duration
		hints func() hintSource
	}{
		{"events alone", time.Hour, func() hintSource { return newEvents() }},
		{"poll alone", 2 * time.Millisecond, withoutEvents},
	}
	for _, mode := range modes {
		for _, way := range deploytest.Ways {
			t.Run(mode.name+"/"+way.Name, func(t *testing.T) {
				t.Parallel()
				path := way.Deploy(t, t.TempDir(), []byte("version 0"))
				w := watch(t, Options{Poll: mode.poll, Settle: time.Millisecond}, mode.hints(), path.Name)
				for i := 1; i < 6; i++ {
					content := "version " + strconv.Itoa(i)
					path.Replace([]byte(content))
					awaitContent(t, w, path.Name, content)
				}
			})
		}
	}
}

func TestTheQuickPollFollowsAFileAndHoldsNoDescriptors(t *testing.T) {
	descriptors := func() int {
		entries, _ := os.ReadDir("/dev/fd") // Windows has none, and no such limit.
		return len(entries)
	}
	for _, way := range deploytest.Ways {
		t.Run(way.Name, func(t *testing.T) {
			path := way.Deploy(t, t.TempDir(), []byte("short"))
			before := descriptors()
			w := watch(t, Options{Poll: time.Hour, Settle: time.Millisecond}, newQuickPoll(time.Millisecond), path.Name)
			if after := descriptors(); after > before {
				t.Errorf("%d descriptors are open, and were %d", after, before)
			}
			// A change that keeps the size and the time is left to the slow poll.
			path.Replace([]byte("a longer text"))
			awaitContent(t, w, path.Name, "a longer text")
		})
	}
}

func TestFollowsAFileWhoseDirectoriesDoNotExistYet(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a", "b", "file")
	w := watch(t, Options{Poll: time.Hour}, systemHints(), filepath.Join(dir, "other"), path)
	deploytest.Write(t, path, []byte("here"))
	awaitContent(t, w, path, "here")
}

func TestPollSeesAnOverwriteThatKeepsSizeAndTime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	stamps := make([]stamp, 3)
	for i, content := range []string{"old", "old", "new"} {
		deploytest.Write(t, path, []byte(content))
		if err := os.Chtimes(path, time.Unix(1, 0), time.Unix(1, 0)); err != nil {
			t.Fatal(err)
		}
		stamps[i] = stampOf(path)
	}
	if !stamps[0].equal(stamps[1]) || stamps[1].equal(stamps[2]) {
		t.Errorf("stamps of old, old and new: %v", stamps)
	}
}

func TestIgnoresNeighbours(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	deploytest.Write(t, path, []byte("still"))
	w := watch(t, Options{Poll: time.Millisecond}, systemHints(), path)
	deploytest.Write(t, filepath.Join(dir, "log"), []byte("noise"))
	select {
	case <-w.Changes():
		t.Error("a signal, though the file did not change")
	case <-time.After(50 * time.Millisecond):
	}
}

func TestWaitsForStillness(t *testing.T) {
	const settle = 50 * time.Millisecond
	path := filepath.Join(t.TempDir(), "file")
	w := watch(t, Options{Settle: settle}, systemHints(), path)
	began := time.Now()
	deploytest.Write(t, path, []byte("saved"))
	awaitContent(t, w, path, "saved")
	if waited := time.Since(began); waited < settle {
		t.Errorf("signalled after %v, want at least %v", waited, settle)
	}
}

func TestMaxDelaySignalsAFileThatNeverRests(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	w := watch(t, Options{Settle: 100 * time.Millisecond, MaxDelay: time.Millisecond}, systemHints(), path)
	for began := time.Now(); len(w.Changes()) == 0; time.Sleep(time.Millisecond) {
		if time.Since(began) > patience {
			t.Fatal("no signal")
		}
		deploytest.Write(t, path, []byte(time.Now().String()))
	}
}

func TestTrail(t *testing.T) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	deploytest.Write(t, filepath.Join(dir, "real", "deep", "file"), nil)
	deploytest.Link(t, filepath.Join("real", "deep"), filepath.Join(dir, "relative"))
	deploytest.Link(t, filepath.Join(dir, "relative"), filepath.Join(dir, "absolute"))
	deploytest.Link(t, "loop", filepath.Join(dir, "loop"))
	for path, want := range map[string][]string{
		"real/deep/file":        {"real/deep/file"},
		"real/deep/file/below":  {"real/deep/file"},
		"real/missing/file":     {"real/missing"},
		"relative/file":         {"relative", "real/deep/file"},
		"absolute/file":         {"absolute", "relative", "real/deep/file"},
		"relative/../deep/file": {"relative", "real/deep/file"},
		"loop":                  append(slices.Repeat([]string{"loop"}, maxLinks), "."),
	} {
		for i := range want {
			want[i] = filepath.Join(dir, want[i])
		}
		if got := trail(dir + "/" + path); !slices.Equal(got, want) {
			t.Errorf("trail of %s: got %q, want %q", path, got, want)
		}
	}
}

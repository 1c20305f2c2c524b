package loader_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/mapping"
	"github.com/triepack/triepack/internal/sys/regular"
	"github.com/triepack/triepack/loader"
)

func TestPipeIsRefusedWithoutWaitingForAWriter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	if _, err := loader.Open(path); !errors.Is(err, regular.ErrSpecial) {
		t.Errorf("Open: got %v, want %v", err, regular.ErrSpecial)
	}
	if _, err := loader.Watch(path, loader.WatchOptions{}); !errors.Is(err, regular.ErrSpecial) {
		t.Errorf("Watch: got %v, want %v", err, regular.ErrSpecial)
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := save(t, edition(t, 1))
	must(t, os.Truncate(path, 5<<30))
	for name, opener := range openers {
		if _, err := opener(path); !errors.Is(err, format.ErrNotPack) || !strings.Contains(err.Error(), "found 5368709120") {
			t.Errorf("%s: got %v, want a refusal that names the size", name, err)
		}
	}
}

func TestFaultOnATruncatedMappingCanBeCaught(t *testing.T) {
	path := save(t, edition(t, 1))
	pack := open(t, path)
	must(t, os.Truncate(path, 0))
	err := mapping.CatchFault(func() error {
		_, err := editionOf(pack.Pack)
		return err
	})
	if !errors.Is(err, mapping.ErrCutShort) {
		t.Errorf("got %v, want %v", err, mapping.ErrCutShort)
	}
	if cause := panicOf(func() { _ = mapping.CatchFault(func() error { panic("other") }) }); cause != "other" {
		t.Errorf("another panic came out as %v", cause)
	}
}

func TestCloseGivesBackMemoryAtOnce(t *testing.T) {
	path := save(t, edition(t, 1))
	resident := func() string {
		smaps, err := os.ReadFile("/proc/self/smaps")
		must(t, err)
		_, entry, mapped := strings.Cut(string(smaps), path)
		if !mapped {
			t.Skip("an emulator hides the mapping")
		}
		_, size, _ := strings.Cut(entry, "Rss:")
		return strings.Fields(size)[0]
	}
	pack := open(t, path)
	for range pack.KeysWithPrefix([]byte("fig")) { // keeps the mapping from ending
		before := resident()
		must(t, pack.Close())
		if after := resident(); before == "0" || after != "0" {
			t.Errorf("resident before Close: %s kB, after: %s kB", before, after)
		}
	}
}

//go:build unix

package packfile

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/mapping"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// useAfterWrite opens a pack, overwrites its file in place, and then uses the pack.
func useAfterWrite(t *testing.T, contents []byte, use func(*Pack) error) error {
	path := filepath.Join(t.TempDir(), "p.trie")
	if err := os.WriteFile(path, packtest.List(t, format.Exact, "cat"), 0o600); err != nil {
		t.Fatal(err)
	}
	return Use(path, func(p *Pack) error {
		if err := os.WriteFile(path, contents, 0o600); err != nil {
			t.Fatal(err)
		}
		return use(p)
	})
}

var garbage = bytes.Repeat([]byte{0xee}, 1<<16)

func TestFaultsAndPanicsBecomeErrors(t *testing.T) {
	readKey := func(p *Pack) error {
		t.Errorf("read the key %q", p.Key(0))
		return nil
	}
	if err := useAfterWrite(t, nil, readKey); !errors.Is(err, mapping.ErrCutShort) {
		t.Errorf("after truncation, got %v", err)
	}
	if err := useAfterWrite(t, garbage, readKey); !errors.Is(err, errOverwritten) {
		t.Errorf("after an overwrite, got %v", err)
	}
}

func TestAnOverwriteCannotHide(t *testing.T) {
	good := packtest.List(t, format.Exact, "cat")
	patched := bytes.Replace(good, []byte("cat"), []byte("cot"), 1)
	long := time.Unix(1, 0)
	keepingTime := func(path string, data []byte) error {
		return errors.Join(os.WriteFile(path, data, 0o600), os.Chtimes(path, long, long))
	}
	for name, overwrite := range map[string]func(path string) error{
		"cp -p of another pack": func(path string) error { return keepingTime(path, packtest.List(t, format.Exact, "dog")) },
		"cp -p that keeps the header": func(path string) error {
			time.Sleep(20 * time.Millisecond) // The clock of files may tick only 100 times a second.
			return keepingTime(path, patched)
		},
		"mv, then cp": func(path string) error {
			return errors.Join(os.Rename(path, path+".old"), os.WriteFile(path+".old", patched, 0o600))
		},
	} {
		path := filepath.Join(t.TempDir(), "p.trie")
		if err := keepingTime(path, good); err != nil {
			t.Fatal(err)
		}
		if err := Use(path, func(*Pack) error { return overwrite(path) }); !Spoiled(err) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestOtherPanicsAreNotHidden(t *testing.T) {
	defer func() {
		if got := recover(); got != "a bug" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = useAfterWrite(t, packtest.List(t, format.Exact, "cat"), func(*Pack) error { panic("a bug") })
}

func TestAnEndlessScanStopsWhenThePackIsOverwritten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var readErr error
		err := useAfterWrite(t, garbage, func(p *Pack) error {
			return p.GuardReads(strings.NewReader("cat"), func(text io.Reader) error {
				time.Sleep(2 * checkInterval)
				_, readErr = io.ReadAll(text)
				return nil
			})
		})
		if !Spoiled(readErr) || !Spoiled(err) {
			t.Errorf("the read gave %v, and the scan %v", readErr, err)
		}
	})
}

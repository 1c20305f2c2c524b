package loader_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/sys/regular"
	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/loader"
)

var openers = map[string]func(path string) (*loader.Pack, error){
	"mapped": func(path string) (*loader.Pack, error) { return loader.Open(path) },
	"copied": func(path string) (*loader.Pack, error) { return loader.Open(path, loader.PrivateCopy) },
	"fs.FS": func(path string) (*loader.Pack, error) {
		return loader.OpenFS(os.DirFS(filepath.Dir(path)), filepath.Base(path))
	},
}

func TestOpenOutlivesRenameAndDelete(t *testing.T) {
	for name, opener := range openers {
		t.Run(name, func(t *testing.T) {
			path := save(t, edition(t, 1))
			pack, err := opener(path)
			must(t, err)
			defer pack.Close()
			deploytest.Rename(t, path, edition(t, 2))
			wantEdition(t, pack.Pack, 1)
			must(t, os.Remove(path))
			wantEdition(t, pack.Pack, 1)
		})
	}
}

func TestPrivateCopyOutlivesWritesInPlace(t *testing.T) {
	path := save(t, edition(t, 1))
	pack := open(t, path, loader.PrivateCopy)
	for _, data := range [][]byte{edition(t, 2), nil} {
		deploytest.Write(t, path, data)
		wantEdition(t, pack.Pack, 1)
	}
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	good := edition(t, 1)
	flipped := slices.Clone(good)
	flipped[len(good)/2] ^= 1
	dir := t.TempDir()
	for name, data := range map[string][]byte{
		"empty": nil, "text": []byte("apple\ncherry\n"), "half": good[:len(good)/2],
		"flipped": flipped, "twice": slices.Concat(good, good), "folder/file": nil,
	} {
		deploytest.Write(t, filepath.Join(dir, name), data)
	}
	for file, want := range map[string]error{
		"empty": format.ErrNotPack, "text": format.ErrNotPack, "half": format.ErrTruncated,
		"flipped": format.ErrChecksum, "twice": format.ErrMalformed,
		"folder": regular.ErrDirectory, "absent": fs.ErrNotExist,
	} {
		for name, opener := range openers {
			pack, err := opener(filepath.Join(dir, file))
			if pack != nil || !errors.Is(err, want) || strings.Count(err.Error(), file+": ") != 1 {
				t.Errorf("%s, %s: got %v, %v; want %v with the file's name", name, file, pack, err, want)
			}
		}
	}
	if left := mappingsOf(t, dir); left != 0 {
		t.Errorf("%d refused files are still mapped", left)
	}
}

func TestFromBytesTakesAnyAlignment(t *testing.T) {
	data := edition(t, 3)
	for shift := range 65 {
		pack, err := loader.FromBytes(append(make([]byte, shift, shift+len(data)), data...)[shift:])
		must(t, err)
		wantEdition(t, pack.Pack, 3)
	}
}

// sizedFS claims the same size for every file.
type sizedFS struct {
	files fs.FS
	size  int64
}

type sizedFile struct {
	fs.File
	fs.FileInfo
	size int64
}

func (s sizedFS) Open(name string) (fs.File, error) {
	file, err := s.files.Open(name)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	return sizedFile{file, info, s.size}, err
}

func (s sizedFile) Stat() (fs.FileInfo, error) { return s, nil }

func (s sizedFile) Size() int64 { return s.size }

func TestOpenFSTakesSizeAsAHint(t *testing.T) {
	files := fstest.MapFS{"a.trie": {Data: edition(t, 4)}}
	for _, size := range []int64{-1, 0, 100, 1 << 20} {
		pack, err := loader.OpenFS(sizedFS{files, size}, "a.trie")
		must(t, err)
		wantEdition(t, pack.Pack, 4)
	}
	_, err := loader.OpenFS(sizedFS{files, format.MaxPackBytes + 1}, "a.trie")
	if !errors.Is(err, format.ErrNotPack) || !strings.Contains(err.Error(), "at most 2147483647 bytes") {
		t.Errorf("for 2 GiB: got %v, want a refusal that names the limit", err)
	}
}

func TestUnknownKernelIsAnError(t *testing.T) {
	path := save(t, edition(t, 1))
	t.Setenv(cpu.Variable, "abacus")
	for name, opener := range openers {
		if _, err := opener(path); err == nil || !strings.Contains(err.Error(), cpu.Variable+"=abacus") {
			t.Errorf("%s: got %v, want an error that names the setting", name, err)
		}
	}
}

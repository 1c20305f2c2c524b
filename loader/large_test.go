package loader_test

import (
	"bytes"
	"errors"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/loader"
)

func TestALargeFileGetsMemoryOnlyIfItIsAPack(t *testing.T) {
	if testing.Short() {
		t.Skip("hashes 8 MiB several times")
	}
	const size = 8 << 20
	// Bytes that no table refers to are allowed at a pack's end.
	small := edition(t, 1)
	large := append(slices.Clone(small), make([]byte, size-len(small))...)
	section.Seal(large)
	good := large[:len(small)]
	damaged := append(slices.Clone(good), 1)

	for name, c := range map[string]struct {
		start []byte
		size  int64
		want  error
	}{
		"good":      {good, size, nil},
		"text":      {[]byte("apple\ncherry\n"), 600 << 20, format.ErrNotPack},
		"less text": {[]byte("apple\ncherry\n"), size - 1, format.ErrNotPack},
		"padded":    {small, 600 << 20, format.ErrMalformed},
		"bit flips": {damaged, size, format.ErrChecksum},
	} {
		path := save(t, c.start)
		must(t, os.Truncate(path, c.size))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		pack, err := loader.Open(path, loader.PrivateCopy)
		runtime.ReadMemStats(&after)
		allowed := uint64(1 << 20)
		if err == nil {
			must(t, os.Truncate(path, 0))
			wantEdition(t, pack.Pack, 1)
			wantToFinishAfterClose(t, pack)
			allowed += size
		}
		if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, c.want) || taken > allowed {
			t.Errorf("%s: got %v after allocating %d bytes; want %v and at most %d", name, err, taken, c.want, allowed)
		}
	}
}

func wantToFinishAfterClose(t *testing.T, pack *loader.Pack) {
	t.Helper()
	found := 0
	for range pack.Find(longText) {
		if found++; found == 1 {
			must(t, pack.Close())
			collect()
		}
	}
	if want := len(fruits) * bytes.Count(longText, orchard); found != want {
		t.Errorf("a scan that was under way at Close found %d keys, want %d", found, want)
	}
}

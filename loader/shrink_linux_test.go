package loader

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/mapping"
)

func TestFileThatShrinksDuringOpenIsTruncated(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "emptied.trie"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	m, err := mapping.New(file, 4096)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := fromMapping(m); !errors.Is(err, format.ErrTruncated) {
		t.Errorf("got %v, want %v", err, format.ErrTruncated)
	}
}

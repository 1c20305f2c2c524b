package suites

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/internal/testkit/lextest"
)

// dialectsInstalled joins the files of a Debian package whose names end with suffix.
func dialectsInstalled(c *harness.Case, debianPackage, root, suffix string) (text []byte) {
	paths, err := lextest.Files(root, suffix)
	if err != nil {
		c.Check(fmt.Errorf("%w; install Debian's %s", err, debianPackage))
	}
	for _, path := range paths {
		text = append(append(text, c.Read(path)...), '\n')
	}
	return text
}

// dialectsJSONCorpus returns, as one array, the real documents on which the Go distribution
// measures its own decoder: map data, a catalogue, tweets, health records and more.
func dialectsJSONCorpus(c *harness.Case) []byte {
	paths, err := lextest.GoFiles(".json.zst")
	c.Check(err)
	decoder, err := zstd.NewReader(nil)
	c.Check(err)
	defer decoder.Close()
	documents := make([][]byte, len(paths))
	for i, path := range paths {
		documents[i], err = decoder.DecodeAll(c.Read(path), nil)
		c.Check(err)
	}
	return slices.Concat([]byte("["), bytes.Join(documents, []byte(",")), []byte("]"))
}

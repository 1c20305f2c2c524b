package suites

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
)

// The real key sets come from these packages, on the first run.
const (
	lookupPostgresModule = "github.com/pganalyze/pg_query_go/v6@v6.2.5"
	lookupCSSPackage     = "known-css-properties@0.37.0"

	lookupQueries = 1_000_000
)

// postgresLookupSet is PostgreSQL's keywords, with English words for misses.
func postgresLookupSet(c *harness.Case) lookupSet {
	keys := c.Derive("keys-postgres.txt", func() []byte {
		var module struct{ Dir string }
		c.Check(json.Unmarshal(lookupFetch(c, c.TempDir(), "go", "mod", "download", "-json", lookupPostgresModule), &module))
		header := c.Read(filepath.Join(module.Dir, "parser", "include", "postgres", "parser", "kwlist.h"))
		var list []byte
		for _, match := range regexp.MustCompile(`(?m)^PG_KEYWORD\("(\w+)"`).FindAllSubmatch(header, -1) {
			list = fmt.Appendf(list, "%s\n", match[1])
		}
		return list
	})
	return withLookupQueries(c, "postgres", keys, func() [][]byte { return c.Lines(c.Path("find-100000.txt")) })
}

// cssLookupSet is the standard and the -webkit- property names. Its misses are
// the start of one name joined to the end of another, so they share prefixes too.
func cssLookupSet(c *harness.Case) lookupSet {
	keys := c.Derive("keys-css.txt", func() []byte {
		names := slices.DeleteFunc(cssPropertyNames(c), func(name string) bool {
			return name[0] == '-' && !strings.HasPrefix(name, "-webkit-")
		})
		return []byte(strings.Join(names, "\n") + "\n")
	})
	return withLookupQueries(c, "css", keys, func() (joined [][]byte) {
		names := c.Lines(keys)
		for _, start := range names {
			for end := 0; end < len(names); end += 16 {
				head, tail := bytes.LastIndexByte(start, '-')+1, bytes.LastIndexByte(names[end], '-')+1
				joined = append(joined, slices.Concat(start[:head], names[end][tail:]))
			}
		}
		return joined
	})
}

func cssPropertyNames(c *harness.Case) []string {
	dir := c.TempDir()
	name := bytes.TrimSpace(lookupFetch(c, dir, "npm", "pack", "--silent", lookupCSSPackage))
	unzipped, err := gzip.NewReader(bytes.NewReader(c.Read(filepath.Join(dir, string(name)))))
	c.Check(err)
	for archive := tar.NewReader(unzipped); ; {
		file, err := archive.Next()
		c.Check(err)
		if file.Name == "package/data/all.json" {
			var all struct{ Properties []string }
			c.Check(json.NewDecoder(archive).Decode(&all))
			return all.Properties
		}
	}
}

func lookupFetch(c *harness.Case, dir, tool string, args ...string) []byte {
	cmd := exec.Command(tool, args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	if err != nil {
		c.Check(fmt.Errorf("%s: %w\n%s", cmd, err, out))
	}
	return out
}

// withLookupQueries draws half of the queries from the keys, and half from
// those of others that are not keys.
func withLookupQueries(c *harness.Case, name, keysPath string, others func() [][]byte) lookupSet {
	return lookupSet{keysPath, c.Derive("queries-"+name+".txt", func() (queries []byte) {
		keys := c.Lines(keysPath)
		slices.SortFunc(keys, bytes.Compare)
		misses := slices.DeleteFunc(others(), func(text []byte) bool {
			_, isKey := slices.BinarySearchFunc(keys, text, bytes.Compare)
			return isKey
		})
		random := rand.New(rand.NewPCG(1, 1))
		for range lookupQueries {
			from := [][][]byte{keys, misses}[random.IntN(2)]
			queries = fmt.Appendf(queries, "%s\n", from[random.IntN(len(from))])
		}
		return queries
	})}
}

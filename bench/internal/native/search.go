package native

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

var (
	//go:embed rust/Cargo.toml
	rustManifest string
	//go:embed rust/main.rs
	rustSource string
	//go:embed released.go.txt
	releasedSource string
)

// Release is the commit that search is held against.
const Release = "5b25f31"

// A Searcher is a peer that finds leftmost-longest matches. It is slow to build, so
// its caller keeps the program.
type Searcher struct {
	// Name changes with the peer's source.
	Name  string
	needs string
	files map[string]string
	// build returns the program's path within the workshop.
	build func(workshop) (string, error)
}

func newSearcher(name, needs string, files map[string]string, build func(workshop) (string, error)) Searcher {
	sum := sha256.Sum256(fmt.Append(nil, files))
	return Searcher{fmt.Sprintf("%s-%x", name, sum[:4]), needs, files, build}
}

// Rust returns Rust's aho-corasick crate, as Debian packages it. Start takes the
// further argument "default" or "dfa".
func Rust() Searcher {
	files := map[string]string{
		"Cargo.toml": rustManifest,
		"main.rs":    rustSource,
		".cargo/config.toml": `source.crates-io.replace-with = "debian"
			source.debian.directory = "/usr/share/cargo/registry"
			build.rustflags = ["-C", "target-cpu=native"]`,
	}
	return newSearcher("aho-corasick", "Debian's cargo and librust-aho-corasick-dev", files, func(w workshop) (string, error) {
		_, err := w.run("cargo", "build", "--offline", "--release", "--target-dir", "target")
		return "target/release/peer", err
	})
}

// Released returns triepack's own Find at the commit Release, which it takes from the
// history of the checkout that holds the working directory. Start takes a kernel's name.
func Released() Searcher {
	files := map[string]string{"peer/main.go": releasedSource}
	return newSearcher("triepack-"+Release, "a git checkout with its history", files, func(w workshop) (string, error) {
		history, err := workshop(".").run("git", "rev-parse", "--absolute-git-dir")
		if err != nil {
			return "", err
		}
		for _, command := range [][]string{
			{"git", "--git-dir", strings.TrimSpace(history), "archive", "-o", "tree.tar", Release},
			{"tar", "-xf", "tree.tar"},
			{"go", "build", "-trimpath", "-o", "peer/peer", "./peer"},
		} {
			if _, err := w.run(command[0], command[1:]...); err != nil {
				return "", err
			}
		}
		return "peer/peer", nil
	})
}

// Build returns the peer's program.
func (s Searcher) Build() ([]byte, error) {
	dir, err := os.MkdirTemp("", "triepack-peer-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	for name, text := range s.files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return nil, err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return nil, err
		}
	}
	program, err := s.build(workshop(dir))
	if err != nil {
		return nil, fmt.Errorf("%w\nthis peer needs %s", err, s.needs)
	}
	return os.ReadFile(filepath.Join(dir, program))
}

// StartSearcher runs the file that holds a Searcher's program, to find the lines in
// the file at keys within the file at text. It searches separate pieces of so many
// bytes, or the whole if piece is 0. Its digest has Add(key id, end) for each match.
func StartSearcher(program, keys, text string, piece int, further ...string) (*Process, error) {
	if err := os.Chmod(program, 0o755); err != nil {
		return nil, err
	}
	return start(program, append([]string{keys, text, strconv.Itoa(piece)}, further...)...)
}

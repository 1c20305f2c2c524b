package dialects_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func packOf(t *testing.T, name string) []byte {
	t.Helper()
	data, err := dialects.Bytes(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestPacksAreCurrent(t *testing.T) {
	for _, name := range dialects.Names() {
		t.Run(name, func(t *testing.T) {
			shipped := packOf(t, name)
			if version := packtest.Tables(packtest.Open(t, shipped, cpu.Portable)).UnicodeVersion; version != unicode.Version {
				t.Skipf("the pack has Unicode %s, and this Go would build it with %s", version, unicode.Version)
			}
			source, err := dialects.Source(name)
			b := builder.New(builder.Options{})
			if err := errors.Join(err, b.AddDialectSource(name, source)); err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(packtest.Build(t, b), shipped) {
				t.Error("the pack is stale: run go generate ./dialects")
			}
		})
	}
}

func TestEachSourceHasANameAndAFunction(t *testing.T) {
	var sources []string
	paths, _ := filepath.Glob("*.toml")
	for _, path := range paths {
		sources = append(sources, strings.TrimSuffix(path, ".toml"))
	}
	slices.Sort(sources)
	var opened []string
	for _, open := range []func() (*loader.Pack, error){
		dialects.CPP, dialects.CSS, dialects.Go, dialects.GoSemicolons, dialects.HTML, dialects.JavaScript, dialects.JSON,
		dialects.Palaiologos, dialects.Postgres, dialects.Python, dialects.Rust, dialects.Shell, dialects.TypeScript, dialects.Whitespace,
	} {
		pack, err := open()
		if err != nil {
			t.Fatal(err)
		}
		opened = append(opened, pack.Name())
	}
	if names := dialects.Names(); !slices.Equal(names, sources) || !slices.Equal(names, opened) {
		t.Errorf("Names gives %v, the sources are %v, and the functions open %v", names, sources, opened)
	}
}

func TestUnknownName(t *testing.T) {
	_, openErr := dialects.Open("cobol")
	_, bytesErr := dialects.Bytes("cobol")
	_, sourceErr := dialects.Source("cobol")
	for _, err := range []error{openErr, bytesErr, sourceErr} {
		if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), `"cobol": choose from cpp, css,`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestCallersCannotDamageAPack(t *testing.T) {
	clear(packOf(t, "json"))
	if _, err := dialects.Open("json"); err != nil {
		t.Error(err)
	}
}

func TestAProgramCarriesOnlyWhatItOpens(t *testing.T) {
	if testing.Short() {
		t.Skip("it links a program")
	}
	path := filepath.Join(t.TempDir(), "onlyjson")
	if out, err := exec.Command("go", "build", "-o", path, "./testdata/onlyjson").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	program, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range dialects.Names() {
		if carried := bytes.Contains(program, packOf(t, name)); carried != (name == "json") {
			t.Errorf("the %s pack is carried: %t", name, carried)
		}
	}
	for _, unwanted := range []string{"triepack/builder", "go-toml/v2.", "regexp/syntax", "[[rules]]"} {
		if bytes.Contains(program, []byte(unwanted)) {
			t.Errorf("the program contains %q", unwanted)
		}
	}
}

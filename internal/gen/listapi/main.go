// Command listapi prints the exported API of the module in the current folder,
// one promise to a line. A compatible change only adds lines, so .ci/steps/api
// can tell an incompatible one by a line that has gone.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	list := exec.Command("go", "list", "-export", "-f", `{{if ne .Name "main"}}{{.ImportPath}} {{.Export}}{{end}}`, "./...")
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		return fmt.Errorf("go list: %w", err)
	}
	for line := range strings.Lines(string(out)) {
		path, exportData, _ := strings.Cut(strings.TrimSpace(line), " ")
		if exportData == "" || slices.Contains(strings.Split(path, "/"), "internal") {
			continue
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(exportData) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
		if err != nil {
			return err
		}
		for _, promise := range promises(pkg) {
			fmt.Printf("%s: %s\n", pkg.Name(), promise)
		}
	}
	return nil
}

package native

import (
	_ "embed" // for the program's fixed part
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

//go:embed goswitch.go.txt
var switchProgram string

// GoSwitch starts a Go program with a switch over keys, to look up the lines in
// the file at queries. Its count and digest are those of Gperf.
func GoSwitch(keys [][]byte, queries string) (*Process, error) {
	var cases strings.Builder
	for id, key := range keys {
		fmt.Fprintf(&cases, "\tcase %q:\n\t\treturn %d\n", key, id)
	}
	source := strings.Replace(switchProgram, "\t// CASES\n", cases.String(), 1)
	return buildAndStart(func(w workshop) error {
		if err := os.WriteFile(filepath.Join(string(w), "switch.go"), []byte(source), 0o644); err != nil {
			return err
		}
		_, err := w.run("go", "build", "-o", "peer", "switch.go")
		return err
	}, queries)
}

// Command bench measures triepack against its peers.
//
//	go run -C bench .                      # everything
//	go run -C bench . -run '^lex/' -rounds 5
//	go run -C bench . -format json >results.jsonl
//	go run -C bench . -replay ../results.jsonl -format markdown -chart ../ratios.svg
//
// It exits with status 1 if a case fails, as when two entrants find different
// things. A missed target is reported, but is no failure: speed depends on the
// machine.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/bench/internal/report"
	"github.com/triepack/triepack/bench/internal/workload"
	"github.com/triepack/triepack/bench/suites"
)

var (
	dir     = flag.String("dir", defaultDir(), "keep the inputs in this `folder`")
	pattern = flag.String("run", "", "run the cases whose suite/case name matches this `regexp`")
	rounds  = flag.Int("rounds", 9, "timed passes of each entrant")
	format  = flag.String("format", "text", "text, markdown, or json (one case a line)")
	chart   = flag.String("chart", "", "write an SVG chart of the targets' ratios to this `file`")
	replay  = flag.String("replay", "", "measure nothing, but show the results in this `file` of -format json")
	list    = flag.Bool("list", false, "list the cases")
	machine = flag.Bool("machine", false, "show the hardware and the peers' versions")
)

var printers = map[string]func(report.Case) error{
	"text":     func(c report.Case) error { _, err := fmt.Print(report.Text(c)); return err },
	"markdown": func(c report.Case) error { _, err := fmt.Print(report.Markdown(c)); return err },
	"json":     func(c report.Case) error { return json.NewEncoder(os.Stdout).Encode(c) },
}

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	filter, err := regexp.Compile(*pattern)
	runner := harness.Runner{Filter: filter, Rounds: *rounds}
	switch {
	case err != nil:
		return fmt.Errorf("-run: %w", err)
	case flag.NArg() > 0:
		return fmt.Errorf("unexpected argument %q; choose cases with -run", flag.Arg(0))
	case *rounds < 1:
		return errors.New("-rounds must be at least 1")
	case printers[*format] == nil:
		return fmt.Errorf("unknown -format %q", *format)
	case *machine:
		fmt.Println(describeMachine())
		return nil
	case *list:
		fmt.Println(strings.Join(runner.Names(suites.All()), "\n"))
		return nil
	case *replay != "":
		cases, err := readResults(*replay, filter)
		if err != nil {
			return err
		}
		return show(slices.Values(cases))
	}
	if runner.Inputs, err = workload.Open(*dir); err != nil {
		return err
	}
	return show(runner.Run(suites.All()))
}

func show(results iter.Seq[report.Case]) error {
	var cases []report.Case
	var failures []error
	for c := range results {
		if err := printers[*format](c); err != nil {
			return err
		}
		cases = append(cases, c)
		if c.Error != "" {
			failures = append(failures, fmt.Errorf("%s failed", c.Name))
		}
	}
	if len(cases) == 0 {
		return fmt.Errorf("no case matches %q; see -list", *pattern)
	}
	if *chart != "" {
		failures = append(failures, os.WriteFile(*chart, []byte(report.Chart(cases)), 0o644))
	}
	return errors.Join(failures...)
}

func readResults(path string, filter *regexp.Regexp) ([]report.Case, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var cases []report.Case
	for decoder := json.NewDecoder(file); decoder.More(); {
		var c report.Case
		if err := decoder.Decode(&c); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if filter.MatchString(c.Name) {
			cases = append(cases, c)
		}
	}
	return cases, nil
}

func defaultDir() string {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	return filepath.Join(cache, "triepack", "bench")
}

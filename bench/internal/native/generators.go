package native

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Re2c starts a generated lexer for Go on the file at source, with the options
// that make it fastest. Its digest has Add(start, end) and Add(line, 0) for each
// token, comments included. Tuning names the options.
func Re2c(source string) (p *Process, tuning string, err error) {
	return fastest([]string{"", "-b", "-g"}, func(options []string) (*Process, error) {
		return buildAndStart(func(w workshop) error {
			if _, err := w.run("re2c", append(options, "golex.re", "-o", "golex.c")...); err != nil {
				return err
			}
			return w.compile("golex.c", "-o", "peer")
		}, source)
	})
}

// FastestGperf is Gperf with the options that make its look-ups fastest.
func FastestGperf(keys, queries string) (p *Process, tuning string, err error) {
	return fastest([]string{"", "-P", "-m 20", "-P -m 20"}, func(options []string) (*Process, error) {
		return Gperf(keys, queries, options...)
	})
}

// Gperf starts a generated table of the lines in the file at keys, to look up
// the lines in the file at queries. It counts each hit as its id plus one. Its
// digest has Add(index of the query, id) for each, and its Size is the table's
// code and data.
func Gperf(keys, queries string, options ...string) (*Process, error) {
	list, err := os.ReadFile(keys)
	if err != nil {
		return nil, err
	}
	name := "const char *name"
	if strings.Contains(strings.Join(options, " "), "-P") {
		name = "int name" // an offset into the pool of strings
	}
	input := fmt.Appendf(nil, "struct key { %s; int id; };\n%%%%\n", name)
	for id, key := range strings.FieldsFunc(string(list), func(r rune) bool { return r == '\n' }) {
		input = fmt.Appendf(input, "%q, %d\n", key, id)
	}
	var buildTime time.Duration
	var size int
	p, err := buildAndStart(func(w workshop) (err error) {
		if err := os.WriteFile(filepath.Join(string(w), "keys.gperf"), input, 0o644); err != nil {
			return err
		}
		began := time.Now()
		if _, err := w.run("gperf", append(options, "-t", "-l", "-c", "-C", "-I", "--output-file=table.c", "keys.gperf")...); err != nil {
			return err
		}
		buildTime = time.Since(began)
		if size, err = w.objectSize("table.c"); err != nil {
			return err
		}
		return w.compile("gperf.c", "-o", "peer")
	}, queries)
	if err != nil {
		return nil, err
	}
	p.BuildTime, p.Size = buildTime, size
	return p, nil
}

// fastest starts a peer with each set of options, lets them take turns, and
// keeps the one with the fastest pass.
func fastest(tunings []string, start func(options []string) (*Process, error)) (best *Process, tuning string, err error) {
	const rounds = 5
	var peers []*Process
	defer func() {
		for _, p := range peers {
			if p != best {
				err = errors.Join(err, p.Close())
			}
		}
	}()
	for _, options := range tunings {
		p, err := start(strings.Fields(options))
		if err != nil {
			return nil, "", err
		}
		peers = append(peers, p)
	}
	shortest := time.Duration(math.MaxInt64)
	for turn := range rounds * len(peers) {
		i := turn % len(peers)
		_, elapsed, err := peers[i].Time()
		if err != nil {
			return nil, "", err
		}
		if elapsed < shortest {
			shortest, best, tuning = elapsed, peers[i], tunings[i]
		}
	}
	return best, fmt.Sprintf("%q, of %q", tuning, tunings), nil
}

// objectSize returns the bytes of code and data that a C file compiles to.
func (w workshop) objectSize(source string) (int, error) {
	if err := w.compile("-include", "stddef.h", "-c", source, "-o", "object.o"); err != nil {
		return 0, err
	}
	out, err := w.run("size", "object.o")
	if err != nil {
		return 0, err
	}
	_, row, _ := strings.Cut(out, "\n")
	var text, data int
	if _, err := fmt.Sscan(row, &text, &data); err != nil {
		return 0, fmt.Errorf("reading the output of size: %w", err)
	}
	return text + data, nil
}

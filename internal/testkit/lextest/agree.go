package lextest

import (
	"fmt"
	"io"
	"strings"

	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

// Engines is one pack, opened in each way that must give the same tokens.
type Engines []Engine

// Engine is one way to run a pack.
type Engine struct {
	Name string
	Pack *loader.Pack
}

// OpenKernels opens a pack on each kernel that can run here.
func OpenKernels(t packtest.T, data []byte) Engines {
	var engines Engines
	for _, kernel := range cpu.Available() {
		engines = append(engines, Engine{kernel.String(), packtest.Open(t, data, kernel)})
	}
	return engines
}

// OpenAll is OpenKernels, and also the dispatch-table lexer by itself, as built and with nothing pruned.
func OpenAll(t packtest.T, data []byte) Engines {
	return append(OpenKernels(t, data),
		Engine{"dispatch", packtest.DropLanes(packtest.Open(t, data, cpu.Portable))},
		Engine{"unpruned", packtest.Unprune(packtest.Open(t, data, cpu.Portable))},
	)
}

// Agree checks that each engine makes the wanted tokens of text.
func (engines Engines) Agree(text string, want []Token, options ...scan.TokenOption) error {
	for _, e := range engines {
		if err := Diff(text, Tokens(e.Pack, text, options...), want); err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
	}
	return nil
}

// AgreeOnStream is Agree for text that arrives in reads of the given sizes, in rotation.
func (engines Engines) AgreeOnStream(text string, sizes []int, want []Token, options ...scan.TokenOption) error {
	for _, e := range engines {
		got, err := StreamTokens(e.Pack, &cutReader{text: strings.NewReader(text), sizes: sizes}, text, options...)
		if err == nil {
			err = Diff(text, got, want)
		}
		if err != nil {
			return fmt.Errorf("%s, as a stream: %w", e.Name, err)
		}
	}
	return nil
}

type cutReader struct {
	text  io.Reader
	sizes []int
	reads int
}

func (r *cutReader) Read(p []byte) (int, error) {
	size := r.sizes[r.reads%len(r.sizes)]
	r.reads++
	return r.text.Read(p[:min(size, len(p))])
}

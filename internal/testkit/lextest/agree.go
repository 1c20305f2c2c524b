package lextest

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing/iotest"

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

// Prompt checks that a stream which has read text in reads of the given sizes has
// handed over as many tokens as one that got it all at once.
func (e Engine) Prompt(text string, sizes []int) error {
	settled := func(r io.Reader) (count int) {
		for _, err := range e.Pack.TokensReader(io.MultiReader(r, iotest.ErrReader(io.ErrClosedPipe)), scan.ShowSkipped) {
			if err != nil {
				break
			}
			count++
		}
		return count
	}
	if got, want := settled(&cutReader{text: strings.NewReader(text), sizes: sizes}), settled(strings.NewReader(text)); got != want {
		return fmt.Errorf("%s, as a stream: %d tokens after %d bytes, want %d", e.Name, got, len(text), want)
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

// AgreeByLines checks that a LineTokenizer makes all the wanted tokens of text, when
// each line is lexed by another, which resumes from the checkpoint before it. It also
// checks that each line's tokens depend on no more text than its checkpoint says.
func (e Engine) AgreeByLines(text string, want []Token) error {
	var got []Token
	var at scan.Checkpoint
	for more := true; more; {
		var line []scan.Token
		from := at
		var err error
		if line, at, more, err = e.lineFrom(text, from); err != nil {
			return err
		}
		for _, token := range line {
			got = append(got, named(e.Pack, token))
		}
		if seen := at.Offset + at.Lookahead; seen < len(text) {
			cut, cutAt, _, err := e.lineFrom(text[:seen], from)
			if err != nil || !slices.Equal(cut, line) || cutAt.State != at.State {
				return fmt.Errorf("the line at %d changes when the text is cut at %d", from.Offset, seen)
			}
		}
	}
	if err := Diff(text, got, want); err != nil {
		return fmt.Errorf("%s, by lines: %w", e.Name, err)
	}
	return nil
}

func (e Engine) lineFrom(text string, from scan.Checkpoint) (line []scan.Token, next scan.Checkpoint, more bool, err error) {
	lines := e.Pack.NewLineTokenizer(nil, scan.ShowSkipped)
	if err = lines.Resume([]byte(text), from); err == nil {
		line, more = lines.AppendLine(nil)
	}
	return line, lines.Checkpoint(), more, err
}

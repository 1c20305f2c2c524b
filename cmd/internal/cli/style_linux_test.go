package cli

import (
	"os"
	"testing"
)

func TestColourOnATerminal(t *testing.T) {
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer terminal.Close()
	for _, c := range []struct {
		term, noColour string
		colour         bool
	}{{"xterm", "", true}, {"xterm", "1", false}, {"dumb", "", false}} {
		t.Setenv("TERM", c.term)
		t.Setenv("NO_COLOR", c.noColour)
		if got := NewStyle(terminal); got != (Style{Terminal: true, Colour: c.colour}) {
			t.Errorf("TERM=%s NO_COLOR=%s gives %+v", c.term, c.noColour, got)
		}
	}
}

package cli

import (
	"fmt"
	"io"
	"os"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// A Colour is the parameter of an ANSI graphics sequence.
type Colour string

// The colours that the commands use.
const (
	Bold    Colour = "1"
	Dim     Colour = "2"
	Red     Colour = "1;31"
	Green   Colour = "32"
	Yellow  Colour = "33"
	Magenta Colour = "35"
	Cyan    Colour = "36"
)

// A Style says how to write to one destination. The zero Style, for files and
// pipes, leaves text as it is.
type Style struct {
	Terminal bool // control characters are made visible
	Colour   bool
}

// NewStyle returns the style for w: colour only on a terminal, and not under NO_COLOR.
func NewStyle(w io.Writer) Style {
	terminal := IsTerminal(w)
	return Style{
		Terminal: terminal,
		Colour:   terminal && os.Getenv("NO_COLOR") == "" && takesEscapes(w),
	}
}

// IsTerminal reports whether w is a file that is a terminal.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// takesEscapes reports whether the terminal w acts on ANSI sequences.
func takesEscapes(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && os.Getenv("TERM") != "dumb" && enableEscapes(file)
}

// Paint colours text, which must already be safe to show.
func (s Style) Paint(colour Colour, text string) string {
	if !s.Colour {
		return text
	}
	return "\x1b[" + string(colour) + "m" + text + "\x1b[0m"
}

// Text returns untrusted text made visible for a terminal, and unchanged otherwise.
func (s Style) Text(text string) string {
	if !s.Terminal {
		return text
	}
	return Visible(text)
}

// Visible is AppendVisible for a string.
func Visible(text string) string { return string(AppendVisible(nil, []byte(text))) }

// AppendVisible appends text with Go escapes in place of whatever a terminal
// would act on: control characters (tab and LF too), invalid bytes, line
// separators and the characters that reorder text.
func AppendVisible(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case ' ' <= r && r <= '~':
			dst = append(dst, text[0])
		case r == '\t':
			dst = append(dst, `\t`...)
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case size == 1:
			dst = fmt.Appendf(dst, `\x%02x`, text[0])
		case unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return dst
}

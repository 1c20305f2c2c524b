package show

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/triepack/triepack/cmd/internal/cli"
)

// VisibleLines returns a writer for whole texts on a terminal: it makes control
// characters visible, except for tabs and line ends. Close it to end the text.
func VisibleLines(w io.Writer) io.WriteCloser { return transform.NewWriter(w, visibleLines{}) }

type visibleLines struct{ transform.NopResetter }

func (visibleLines) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longestEscape = len(`\u0000`)
	for read < len(src) {
		rest := src[read:]
		if len(dst)-written < longestEscape {
			return written, read, transform.ErrShortDst
		}
		if !atEOF && (!utf8.FullRune(rest) || string(rest) == "\r") {
			return written, read, transform.ErrShortSrc
		}
		_, size := utf8.DecodeRune(rest)
		if rest[0] == '\t' || rest[0] == '\n' || bytes.HasPrefix(rest, []byte("\r\n")) {
			written += copy(dst[written:], rest[:size])
		} else {
			written = len(cli.AppendVisible(dst[:written], rest[:size]))
		}
		read += size
	}
	return written, read, nil
}

package grep

import (
	"strconv"
	"strings"
)

// defaultColours are GNU grep's, in the form of its variable GREP_COLORS.
const defaultColours = "mt=01;31:fn=35:ln=32:bn=32:se=36"

// A colour is the escape sequences around a text. The zero colour has none.
type colour struct{ on, off string }

func (c colour) append(dst []byte, text string) []byte {
	if c.on == "" {
		return append(dst, text...)
	}
	return append(append(append(dst, c.on...), text...), c.off...)
}

func (c colour) appendInt(dst []byte, n int64) []byte {
	if c.on == "" {
		return strconv.AppendInt(dst, n, 10)
	}
	return append(strconv.AppendInt(append(dst, c.on...), n, 10), c.off...)
}

// A Palette has a colour for each part of the output.
type Palette struct {
	selectedMatch, contextMatch, selectedLine, contextLine colour
	name, lineNumber, byteOffset, separator                colour
	// reverse swaps the colours of selected and context lines under -v.
	reverse bool
}

var noColours Palette

// NewPalette returns GNU grep's colours, changed by a value of GREP_COLORS. As
// there, a malformed entry ends the reading.
func NewPalette(changes string) *Palette {
	settings := map[string]string{}
	for entry := range strings.SplitSeq(defaultColours+":"+changes, ":") {
		name, value, _ := strings.Cut(entry, "=")
		if strings.Trim(value, "0123456789;") != "" {
			break
		}
		if settings[name] = value; name == "mt" {
			settings["ms"], settings["mc"] = value, value
		}
	}
	erase := "\x1b[K" // to the end of the line, lest a wrapped line keep the background
	if _, noErase := settings["ne"]; noErase {
		erase = ""
	}
	get := func(name string) colour {
		if settings[name] == "" {
			return colour{}
		}
		return colour{"\x1b[" + settings[name] + "m" + erase, "\x1b[m" + erase}
	}
	_, reverse := settings["rv"]
	return &Palette{get("ms"), get("mc"), get("sl"), get("cx"), get("fn"), get("ln"), get("bn"), get("se"), reverse}
}

// of returns the colours of a selected or context line, and of the matches in it.
func (p *Palette) of(selected, invert bool) (line, match colour) {
	line, match = p.contextLine, p.contextMatch
	if selected {
		match = p.selectedMatch
	}
	if selected != (invert && p.reverse) {
		line = p.selectedLine
	}
	return line, match
}

func (p *Palette) appendMark(dst []byte, mark byte) []byte {
	if p.separator.on == "" {
		return append(dst, mark)
	}
	return append(append(append(dst, p.separator.on...), mark), p.separator.off...)
}

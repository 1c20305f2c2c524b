// Package show turns keys and scanned text, which may hold any bytes, into text
// that is safe to print.
package show

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/triepack/triepack/cmd/internal/cli"
)

// AppendQuoted appends text in double quotes, with Go's escapes for what a
// terminal would act on.
func AppendQuoted(dst, text []byte) []byte {
	dst = append(dst, '"')
	for {
		n := plainLength(text)
		if dst, text = append(dst, text[:n]...), text[n:]; len(text) == 0 {
			return append(dst, '"')
		}
		if text[0] == '"' || text[0] == '\\' {
			dst = append(dst, '\\')
		}
		_, size := utf8.DecodeRune(text)
		dst, text = cli.AppendVisible(dst, text[:size]), text[size:]
	}
}

// isPlain marks the bytes that stand for themselves between quotes, in Go and in JSON.
var isPlain = func() (plain [256]bool) {
	for b := ' '; b <= '~'; b++ {
		plain[b] = b != '"' && b != '\\'
	}
	return plain
}()

// plainLength returns how many bytes at the start of text can be copied in one go.
func plainLength(text []byte) int {
	for i, b := range text {
		if !isPlain[b] {
			return i
		}
	}
	return len(text)
}

// Quoted is AppendQuoted as a string.
func Quoted(text []byte) string { return string(AppendQuoted(nil, text)) }

// Clipped returns at most limit characters of text, and an ellipsis if there were more.
func Clipped(text []byte, limit int) []byte {
	end := 0
	for ; limit > 0 && end < len(text); limit-- {
		_, size := utf8.DecodeRune(text[end:])
		end += size
	}
	if end == len(text) {
		return text
	}
	return append(text[:end:end], "…"...)
}

// Brief quotes as much of text as suits one line.
func Brief(text []byte) string {
	const characters = 60
	return Quoted(Clipped(text, characters))
}

// Byte names one byte, without quotes or spaces.
func Byte(b byte) string {
	switch b {
	case ' ':
		return `\x20`
	case '\\':
		return `\\`
	}
	return cli.Visible(string([]byte{b}))
}

// ByteSet writes the bytes for which has is true as a class, such as [0-9_a-f].
func ByteSet(has func(b byte) bool) string {
	member := func(b int) string {
		if strings.ContainsRune("-[]^", rune(b)) {
			return `\` + Byte(byte(b))
		}
		return Byte(byte(b))
	}
	var class strings.Builder
	for low := 0; low < 256; low++ {
		if !has(byte(low)) {
			continue
		}
		high := low
		for high < 255 && has(byte(high+1)) {
			high++
		}
		class.WriteString(member(low))
		if high > low+1 {
			class.WriteString("-" + member(high))
			low = high
		}
	}
	return "[" + class.String() + "]"
}

// Number writes a count with commas between its thousands.
func Number(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Number(n/1000), n%1000)
}

// Count writes a number and a noun whose plural ends in s.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

package list

import (
	"bytes"
	"fmt"
	"unicode"

	"github.com/triepack/triepack/internal/keyline"
)

// commentMarkers are the markers that published lists use. None is taken for
// granted, since each also starts keys: #include, //host, ;--, !important.
var commentMarkers = [...]string{"#", "//", ";", "!"}

// commentMarker returns the index of the marker that makes a trimmed line look
// like a comment, or -1. A comment is several words, or a rule such as "#-----".
func commentMarker(line []byte) int {
	const shortestRule = 5
	for i, marker := range commentMarkers {
		if !hasPrefix(line, marker) {
			continue
		}
		rest := line[len(marker):]
		if !bytes.ContainsFunc(rest, isAlphanumeric) {
			if len(line) >= shortestRule && line[len(line)-1] == line[len(line)-2] && line[len(line)-1] == line[len(line)-3] {
				return i
			}
		} else if bytes.ContainsAny(rest, " \t") && !isDigit(rest[0]) { // "#1 fan" is a phrase
			return i
		}
	}
	return -1
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (r *reader) inspectComment(line []byte, number int) {
	if len(line) > 0 && line[0] > ';' && line[0] <= '~' {
		return // as nearly every key does, it starts with neither a marker nor a space
	}
	if marker := commentMarker(trim(line)); marker >= 0 {
		r.commentLines[marker].note(number)
	}
}

// inspectLineEnd notes one word that a remark follows, as in "ads.example # why".
// Among several words a marker is as likely a part of the phrase.
func (r *reader) inspectLineEnd(line []byte, number int) {
	word, rest := cutWord(trim(line))
	marker, remark := cutWord(rest)
	if len(remark) == 0 || commentMarker(trim(line)) >= 0 || keyline.EscapedLength(trim(line)) > len(word) {
		return
	}
	for i, known := range commentMarkers {
		if string(marker) == known && known != "!" {
			r.commentEnds[i].note(number)
		}
	}
}

// withoutComment cuts a comment that follows a space, so that C# stays whole.
func (r *reader) withoutComment(line []byte, number int) []byte {
	if r.Comment == "" {
		return line
	}
	for at := len(line) - len(bytes.TrimLeftFunc(line, isSpace)) + keyline.EscapedLength(trim(line)); ; at++ {
		gap := bytes.Index(line[at:], []byte(r.Comment))
		if gap < 0 {
			return line
		}
		at += gap
		if before := bytes.TrimRightFunc(line[:at], isSpace); len(before) < at {
			r.noteCut(trim(before), line[at+len(r.Comment):], number)
			return before
		}
	}
}

// noteCut tells "word # remark" from a cut that may have gone through a phrase.
func (r *reader) noteCut(key, remark []byte, number int) {
	oneWord := !bytes.ContainsAny(key, " \t") || keyline.EscapedLength(key) == len(key)
	if oneWord && len(trim(remark)) > 0 && isBlank(remark[0]) {
		r.cutKeys.note(number)
	} else {
		r.cutPhrases.note(number)
	}
}

func (r *reader) warnOfComments() {
	otherwise := "--format txt if they are keys"
	if r.Format != Text {
		otherwise = "put a key like it in quotes"
	}
	if r.grid != nil {
		otherwise = "save the sheet as CSV and " + otherwise
	}
	for i, marker := range commentMarkers {
		r.warnOf(r.commentLines[i], fmt.Sprintf("a line that looks like a comment was read as a key; "+
			"pass --comment-lines '%s' to leave such lines out, or %s", marker, otherwise))
		r.warnOf(r.commentEnds[i], fmt.Sprintf("a key seems to end in a comment; "+
			"pass --comment '%s' to cut it off, or --format txt if it belongs to the key", marker))
	}
	advice := fmt.Sprintf("pass --comment-lines '%s' instead to leave out whole lines only", r.Comment)
	r.warnOf(r.cutPhrases, fmt.Sprintf("--comment cut a key short at a %s that may belong to it; %s", r.Comment, advice))
	if cut := r.cutKeys; cut.count > 0 {
		r.notef("--comment cut the end off %s, from line %d on; %s", count(cut.count, "line"), cut.firstLine, advice)
	}
}

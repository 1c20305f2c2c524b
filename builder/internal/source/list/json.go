package list

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"

	"github.com/triepack/triepack/builder/internal/source/text"
)

const jsonShapes = "a JSON list is an array of strings, or an object of key to value"

// jsonText walks JSON that is known to be valid. Decoding it instead would
// lose the order of an object, its repeated keys and the lines.
type jsonText struct {
	rest []byte
	line int
}

func (r *reader) readJSON() error {
	if len(trim(r.text)) == 0 {
		return nil
	}
	if !json.Valid(r.text) {
		return r.jsonSyntaxError()
	}
	j := &jsonText{rest: r.text, line: 1}
	opener := j.peek()
	if opener != '[' && opener != '{' {
		return r.errorf(j.line, jsonShapes)
	}
	j.rest = j.rest[1:]
	for next := j.peek(); next != ']' && next != '}'; next = j.peek() {
		entry, err := j.entry(opener == '{')
		if err != nil {
			return r.errorf(j.line, "%w", err)
		}
		if err := r.emit(entry); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) jsonSyntaxError() error {
	err := json.Unmarshal(r.text, new(json.RawMessage))
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = max(syntax.Offset-1, 0)
	}
	line := 1 + bytes.Count(r.text[:offset], []byte{'\n'})
	return r.errorf(line, "not valid JSON: %s", text.NameCulprit(err, r.text[offset:]))
}

// peek passes white space and separators, and returns the byte after them.
func (j *jsonText) peek() byte {
	for ; ; j.rest = j.rest[1:] {
		switch b := j.rest[0]; b {
		case '\n':
			j.line++
		case ' ', '\t', '\r', ',', ':':
		default:
			return b
		}
	}
}

func (j *jsonText) entry(inObject bool) (entry Entry, err error) {
	if j.peek() != '"' {
		return entry, errors.New("the element is not a string; " + jsonShapes)
	}
	entry.Line = j.line
	if entry.Key, err = j.string(); err != nil || !inObject {
		return entry, err
	}
	switch j.peek() {
	case '[', '{':
		return entry, errors.New("the value is not a string, number, true, false or null; " + jsonShapes)
	case '"':
		entry.Value, err = j.string()
		entry.HasValue = true
	default:
		end := bytes.IndexAny(j.rest, ",} \t\r\n")
		if literal := j.rest[:end]; string(literal) != "null" {
			entry.Value, entry.HasValue = literal, true
		}
		j.rest = j.rest[end:]
	}
	return entry, err
}

// jsonEscape matches each escape, and captures a surrogate that has no partner.
var jsonEscape = regexp.MustCompile(`\\u(?i:d[89ab]..)\\u(?i:d[c-f]..)|(\\u(?i:d[89a-f]..))|\\.`)

func (j *jsonText) string() ([]byte, error) {
	end, escaped := 1, false
	for ; j.rest[end] != '"'; end++ {
		if j.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	literal := j.rest[:end+1]
	j.rest = j.rest[end+1:]
	if !escaped {
		return literal[1:end], nil
	}
	var text string
	if err := json.Unmarshal(literal, &text); err != nil {
		return nil, err
	}
	// Unmarshal puts U+FFFD in place of half a character, which would change the key.
	if bytes.Contains([]byte(text), []byte("\uFFFD")) {
		for _, match := range jsonEscape.FindAllSubmatch(literal, -1) {
			if match[1] != nil {
				return nil, errors.New(string(match[1]) + " is half of a surrogate pair, not a character")
			}
		}
	}
	return []byte(text), nil
}

package list

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/triepack/triepack/builder/internal/source/lazy"
	"github.com/triepack/triepack/builder/internal/source/text"
)

const jsonShapes = "a JSON list is an array of strings, an array of objects, or an object of key to value"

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
		if first, _, _ := bytes.Cut(trim(r.text), []byte{'\n'}); isJSON(first) && first[0] == '{' {
			return fmt.Errorf("%w; pass --format jsonl if each line is a document", r.jsonSyntaxError(r.text, 1))
		}
		return r.jsonSyntaxError(r.text, 1)
	}
	j := &jsonText{rest: r.text, line: 1}
	opener := j.peek()
	if opener != '[' && opener != '{' {
		return r.errorf(j.line, jsonShapes)
	}
	j.rest = j.rest[1:]
	if first := j.peek(); opener == '[' && (first == '{' || first == '[') {
		return r.readRecords(j)
	}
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

// jsonSyntaxError describes the fault in a document that starts on the given line.
func (r *reader) jsonSyntaxError(document []byte, line int) error {
	err := json.Unmarshal(document, new(json.RawMessage))
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = max(syntax.Offset-1, 0)
	}
	line += bytes.Count(document[:offset], []byte{'\n'})
	return r.errorf(line, "not valid JSON: %s", text.NameCulprit(err, document[offset:]))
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
	value, err := j.value()
	if value.nested {
		return entry, errors.New(nestedValue + "; " + jsonShapes)
	}
	entry.Value, entry.HasValue = value.text, value.present
	return entry, err
}

const nestedValue = "the value is not a string, number, true, false or null"

// A jsonValue is a string's text, or a number, true or false as it is written.
type jsonValue struct {
	text    []byte
	present bool // it is none of null, an array and an object
	nested  bool // it is an array or an object
}

// value takes the next value, which is within an array or an object.
func (j *jsonText) value() (jsonValue, error) {
	switch j.peek() {
	case '"':
		text, err := j.string()
		return jsonValue{text: text, present: true}, err
	case '[', '{':
		j.passNested()
		return jsonValue{nested: true}, nil
	}
	end := bytes.IndexAny(j.rest, ",]} \t\r\n")
	literal := j.rest[:end]
	j.rest = j.rest[end:]
	if string(literal) == "null" {
		return jsonValue{}, nil
	}
	return jsonValue{text: literal, present: true}, nil
}

func (j *jsonText) passNested() {
	for depth := 0; ; {
		switch j.peek() {
		case '"':
			j.quoted()
			continue
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if j.rest = j.rest[1:]; depth == 0 {
			return
		}
	}
}

// jsonEscape matches each escape, and captures a surrogate that has no partner.
var jsonEscape = lazy.Regexp(`\\u(?i:d[89ab]..)\\u(?i:d[c-f]..)|(\\u(?i:d[89a-f]..))|\\.`)

// quoted takes a string as it is written.
func (j *jsonText) quoted() (literal []byte, escaped bool) {
	end := 1
	for ; j.rest[end] != '"'; end++ {
		if j.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	literal, j.rest = j.rest[:end+1], j.rest[end+1:]
	return literal, escaped
}

func (j *jsonText) string() ([]byte, error) {
	literal, escaped := j.quoted()
	if !escaped {
		return literal[1 : len(literal)-1], nil
	}
	var text string
	if err := json.Unmarshal(literal, &text); err != nil {
		return nil, err
	}
	// Unmarshal puts U+FFFD in place of half a character, which would change the key.
	if bytes.Contains([]byte(text), []byte("\uFFFD")) {
		for _, match := range jsonEscape().FindAllSubmatch(literal, -1) {
			if match[1] != nil {
				return nil, errors.New(string(match[1]) + " is half of a surrogate pair, not a character")
			}
		}
	}
	return []byte(text), nil
}

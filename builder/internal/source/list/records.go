package list

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
)

// records reads a table whose rows are JSON objects or arrays. An object's
// members are its columns; a number counts those of the first row, since later
// ones may come in another order.
type records struct {
	*reader
	key, value string // the columns' names, once the first row has settled them

	first            row // the first row's names, for messages
	hasKey, hasValue bool

	names  [][]byte // of the current row; an array's are 1, 2, ...
	values []jsonValue
}

// readRecords reads the rest of an array.
func (r *reader) readRecords(j *jsonText) error {
	table := &records{reader: r}
	for j.peek() != ']' {
		if err := table.read(j); err != nil {
			return err
		}
	}
	return table.checkColumns()
}

// readJSONLines takes a row, or a string that is a key, from each line.
func (r *reader) readJSONLines() error {
	table := &records{reader: r}
	err := r.eachLine(func(line []byte, number int) error {
		if line = trim(line); len(line) == 0 {
			return nil
		}
		if !json.Valid(line) {
			if json.Valid(r.text) {
				return r.errorf(number, "the line is only a part of a JSON document; pass --format json")
			}
			return r.jsonSyntaxError(line, number)
		}
		return table.read(&jsonText{rest: line, line: number})
	})
	return cmp.Or(err, table.checkColumns())
}

func (t *records) read(j *jsonText) error {
	opener := j.peek()
	entry := Entry{Line: j.line}
	if opener == '"' {
		var err error
		if entry.Key, err = j.string(); err != nil {
			return t.errorf(j.line, "%w", err)
		}
		return t.emit(entry)
	}
	if opener != '{' && opener != '[' {
		return t.errorf(j.line, "the row is not an object, an array or a string")
	}
	if err := t.split(j); err != nil {
		return t.errorf(j.line, "%w", err)
	}
	if len(t.names) == 0 {
		return nil
	}
	if t.first.cells == nil {
		if err := t.chooseColumns(entry.Line); err != nil {
			return err
		}
		if opener == '[' && t.Header == HeaderPresent {
			return nil
		}
	}
	return t.emitRow(entry)
}

func (t *records) emitRow(entry Entry) error {
	key, hasKey := t.cell(t.key)
	value, hasValue := t.cell(t.value)
	t.hasKey, t.hasValue = t.hasKey || hasKey, t.hasValue || hasValue
	switch {
	case key.nested:
		t.nested.note(entry.Line)
	case len(key.text) == 0:
		t.keyless.note(entry.Line)
	case value.nested:
		return t.errorf(entry.Line, "%s; choose another --value-column", nestedValue)
	default:
		if !t.Raw && len(trim(key.text)) < len(key.text) {
			t.padded.note(entry.Line)
		}
		t.inspectKey(key.text, entry.Line)
		entry.Key, entry.Value, entry.HasValue = key.text, value.text, value.present
		return t.emit(entry)
	}
	return nil
}

// split takes the members of an object or an array.
func (t *records) split(j *jsonText) error {
	isObject := j.rest[0] == '{'
	j.rest, t.names, t.values = j.rest[1:], t.names[:0], t.values[:0]
	for next := j.peek(); next != '}' && next != ']'; next = j.peek() {
		var name []byte
		var err error
		if !isObject {
			name = strconv.AppendInt(nil, int64(len(t.names)+1), 10)
		} else if name, err = j.string(); err != nil {
			return err
		}
		value, err := j.value()
		if err != nil {
			return err
		}
		t.names, t.values = append(t.names, name), append(t.values, value)
	}
	j.rest = j.rest[1:]
	return nil
}

func (t *records) chooseColumns(line int) error {
	t.first = row{slices.Clone(t.names), line}
	name := func(column string) string {
		if n, err := strconv.Atoi(column); err == nil && 1 <= n && n <= len(t.names) {
			return string(t.names[n-1])
		}
		return column
	}
	t.key, t.value = name(cmp.Or(t.Column, "1")), name(t.ValueColumn)
	if t.Column == "" && (t.ValueColumn == "" && len(t.names) > 1 || bytes.EqualFold([]byte(t.key), []byte(t.value))) {
		return t.errorf(line, "choose the keys' column with --column; the columns are %s", showCells(t.names))
	}
	return nil
}

// cell finds a column by its name as it is, or else in any case.
func (t *records) cell(name string) (value jsonValue, found bool) {
	if name == "" {
		return value, false
	}
	column := slices.IndexFunc(t.names, func(other []byte) bool { return string(other) == name })
	if column < 0 {
		column = slices.IndexFunc(t.names, func(other []byte) bool { return bytes.EqualFold(other, []byte(name)) })
	}
	if column < 0 {
		return value, false
	}
	return t.values[column], true
}

// checkColumns refuses a column that no row had. Any one row may lack it.
func (t *records) checkColumns() error {
	missing := t.key
	switch {
	case t.first.cells == nil, t.hasKey && (t.hasValue || t.value == ""):
		return nil
	case t.hasKey:
		missing = t.value
	}
	t.keyless = tally{}
	return t.errorf(t.first.line, "no row has a column %q; the columns are %s", missing, showCells(t.first.cells))
}

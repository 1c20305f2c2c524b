package robustness

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan"
)

// maxKeysTried bounds the work on a large pack.
const maxKeysTried = 48

// An exercise runs every operation on one pack. It checks what must hold even
// of a crafted pack, so that a caller can use any result without a test of its
// own, and keeps a record of the results.
type exercise struct {
	*rig
	pack   *scan.Pack
	text   []byte
	sound  bool // Verify passed
	record []byte
}

func (r *rig) exercise(pack *scan.Pack, text []byte, sound bool) []byte {
	e := exercise{rig: r, pack: pack, text: text, sound: sound, record: make([]byte, 0, 8<<10)}
	e.note(pack.Name()+pack.Case().String(), int(pack.Checksum()))
	e.lookUp(append(e.keys(), wordsOf(text)...))
	for _, options := range []scan.FindOption{0, scan.WholeWords, scan.Overlapping, scan.WholeWords | scan.Overlapping, scan.FirstListed, scan.WholeWords | scan.FirstListed} {
		e.find(options)
	}
	e.replace()
	e.merge()
	e.tokens(0)
	e.tokens(scan.ShowSkipped)
	e.tokensByLine()
	return e.record
}

func (e *exercise) note(operation string, results ...int) {
	e.record = append(e.record, operation...)
	for _, result := range results {
		e.record = strconv.AppendInt(append(e.record, ' '), int64(result), 10)
	}
	e.record = append(e.record, '\n')
}

func firstDifference(got, want []byte) string {
	gotLines, wantLines := bytes.Split(got, []byte("\n")), bytes.Split(want, []byte("\n"))
	line := 0
	for line < min(len(gotLines), len(wantLines))-1 && bytes.Equal(gotLines[line], wantLines[line]) {
		line++
	}
	return fmt.Sprintf("got %q, want %q", gotLines[line], wantLines[line])
}

func (e *exercise) checkKey(operation string, id int) {
	if id < 0 || id >= e.pack.Len() {
		failf("%s gave the id %d in a pack of %d keys", operation, id, e.pack.Len())
	}
}

func (e *exercise) checkSpan(operation string, least, start, end int) {
	if start < least || end <= start || end > len(e.text) {
		failf("%s gave the span %d-%d, after %d in a text of %d bytes", operation, start, end, least, len(e.text))
	}
}

// keys reads and returns some of the keys.
func (e *exercise) keys() (keys [][]byte) {
	for id := 0; id < e.pack.Len(); id += e.pack.Len()/maxKeysTried + 1 {
		key := e.pack.AppendKey(nil, id)
		value, _ := e.pack.Value(id)
		appended, _ := e.pack.AppendValue(nil, id)
		e.pack.IntValue(id)
		if string(key) != e.pack.Key(id) || string(appended) != value {
			failf("key %d or its value reads in two ways", id)
		}
		if found, _ := e.pack.LookupString(string(key)); e.sound && found != id {
			failf("Verify passed, but key %d (%q) is looked up as %d", id, key, found)
		}
		keys = append(keys, key)
	}
	return keys
}

func wordsOf(text []byte) [][]byte {
	return append(bytes.SplitN(text, []byte(" "), maxKeysTried), nil, text)
}

func (e *exercise) lookUp(words [][]byte) {
	ids := make([]int, len(words))
	e.pack.LookupBatch(ids, words)
	for i, word := range words {
		word = e.put(e.word, word)
		id, found := e.pack.Lookup(word)
		prefix, starts := e.pack.LongestPrefix(word)
		var batched [16]int // enough for a kernel's widest step
		e.pack.LookupBatch(batched[:], slices.Repeat([][]byte{word}, len(batched)))
		for _, id := range []int{id, ids[i], batched[0], prefix.Key} {
			if id != -1 {
				e.checkKey("a look-up", id)
			}
		}
		if found != (id >= 0) || starts != (prefix.Key >= 0) || starts != (prefix.End > 0) || prefix.End > len(word) {
			failf("%q gave %d, %v, and the prefix %+v, %v", word, id, found, prefix, starts)
		}
		if e.sound && (found != (starts && prefix.End == len(word)) || (found && id != prefix.Key) || ids[i] != id || batched[0] != id) {
			failf("Verify passed, but %q is key %d by hash, %d and %d in batches, and %+v by trie", word, id, ids[i], batched[0], prefix)
		}
		e.note("Lookup", i, id, prefix.Key, prefix.End, prefix.Lines, prefix.Columns)
		e.listKeys(word)
		e.query(i, word, id, prefix)
	}
}

func (e *exercise) listKeys(prefix []byte) {
	count := 0
	for id := range e.pack.KeysWithPrefix(prefix) {
		e.checkKey("KeysWithPrefix", id)
		count++
	}
	if e.sound && len(prefix) == 0 && count != e.pack.Len() {
		failf("Verify passed, but %d of %d keys are listed", count, e.pack.Len())
	}
}

// cutReader cuts a text so that keys, tokens and characters span reads.
type cutReader struct{ rest []byte }

func (c *cutReader) Read(buffer []byte) (int, error) {
	if len(c.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(buffer, c.rest[:len(c.rest)/2+1])
	c.rest = c.rest[n:]
	return n, nil
}

// drain calls fill until the text ends.
func drain[T any](fill func([]T) int) (all []T) {
	var batch [7]T
	for {
		n := fill(batch[:])
		if all = append(all, batch[:n]...); n < len(batch) {
			return all
		}
	}
}

func (e *exercise) find(options scan.FindOption) {
	matches := slices.Collect(e.pack.Find(e.text, options))
	var streamed []scan.Match
	for m, err := range e.pack.FindReader(&cutReader{e.text}, options) {
		if err != nil {
			failf("FindReader: %v", err)
		}
		streamed = append(streamed, scan.Match{Key: m.Key, Start: int(m.Start), End: int(m.End)})
	}
	for _, form := range [][]scan.Match{matches, drain(e.pack.NewFinder(e.text, options).Fill), streamed} {
		least := 0
		for _, m := range form {
			e.checkKey("Find", m.Key)
			e.checkSpan("Find", least, m.Start, m.End)
			if least = m.End; options&scan.Overlapping != 0 {
				least = m.Start
			}
		}
		if e.sound && !slices.Equal(form, matches) {
			failf("Verify passed, but with options %d Find gives %v, and another form %v", options, matches, form)
		}
	}
	if contains := e.pack.Contains(e.text, options); e.sound && contains != (len(matches) > 0) {
		failf("Verify passed, but Contains is %v for %d matches", contains, len(matches))
	}
	for _, m := range matches {
		e.note("Find", int(options), m.Key, m.Start, m.End)
	}
}

func (e *exercise) replace() {
	replaced := e.pack.Replace(nil, e.text, scan.WithValues())
	var streamed bytes.Buffer
	if err := e.pack.ReplaceReader(&streamed, &cutReader{e.text}, scan.WithValues()); err != nil {
		failf("ReplaceReader: %v", err)
	}
	if e.sound && !bytes.Equal(replaced, streamed.Bytes()) {
		failf("Verify passed, but Replace gives %q, and ReplaceReader %q", replaced, streamed.Bytes())
	}
	unchanged := scan.WithFunc(func(dst []byte, _ int, match []byte) []byte { return append(dst, match...) })
	if kept := e.pack.Replace(nil, e.text, unchanged, scan.WholeWords); !bytes.Equal(kept, e.text) {
		failf("replacing each match by itself gave %q", kept)
	}
}

func (e *exercise) tokens(options scan.TokenOption) {
	tokens := slices.Collect(e.pack.Tokens(e.text, options))
	var streamed []scan.Token
	for t, err := range e.pack.TokensReader(&cutReader{e.text}, options) {
		if err != nil {
			failf("TokensReader: %v", err)
		}
		streamed = append(streamed, scan.Token{Kind: t.Kind, Key: t.Key, Span: scan.Span{Start: int(t.Start), End: int(t.End)}, Position: scan.Position{Line: int32(t.Line), Column: int32(t.Column)}})
	}
	for _, form := range [][]scan.Token{tokens, drain(e.pack.NewTokenizer(e.text, options).Fill), streamed} {
		covered := e.checkTokens(form)
		if e.sound && options == scan.ShowSkipped && covered != len(e.text)-position.BOMLength(e.text) {
			failf("Verify passed, but the tokens cover %d of %d bytes", covered, len(e.text))
		}
		if e.sound && !slices.Equal(form, tokens) {
			failf("Verify passed, but Tokens gives %v, and another form %v", tokens, form)
		}
	}
	for _, t := range tokens {
		e.note("Tokens", int(options), int(t.Kind), int(t.Key), t.Start, t.End, int(t.Line), int(t.Column))
	}
}

// checkTokens returns how many bytes the tokens cover.
func (e *exercise) checkTokens(tokens []scan.Token) (covered int) {
	least := 0
	for _, t := range tokens {
		// Only a dialect with state has tokens of no width.
		if t.Start != t.End || t.Start < least || t.End > len(e.text) || !(*handle.Handle)(e.pack).Tables().Lexer.Stateful.Present() {
			e.checkSpan("Tokens", least, t.Start, t.End)
		}
		if t.Key != -1 {
			e.checkKey("Tokens", int(t.Key))
		}
		if kind, ok := e.pack.KindByName(e.pack.KindName(t.Kind)); !ok || int(kind) >= e.pack.Kinds() {
			failf("kind %d is not found by its name", t.Kind)
		}
		least, covered = t.End, covered+t.End-t.Start
	}
	return covered
}

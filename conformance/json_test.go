package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestJSONFiles(t *testing.T) {
	c := compare(t, "json")
	for _, path := range c.files("/usr/share/iso-codes/json", ".json") {
		c.checkJSON(path, c.read(path))
	}
	// The Go distribution tests its own decoder on these: map data, tweets, health records and more.
	paths, err := lextest.GoFiles(".json.zst")
	c.must(err)
	decoder, err := zstd.NewReader(nil)
	c.must(err)
	defer decoder.Close()
	for _, path := range paths {
		text, err := decoder.DecodeAll([]byte(c.read(path)), nil)
		c.must(err)
		c.checkJSON(path, string(text))
	}
}

var jsonKinds = map[string]string{
	"[": "begin_array", "]": "end_array", "{": "begin_object", "}": "end_object",
	":": "name_separator", ",": "value_separator", "true": "true", "false": "false", "<nil>": "null",
}

func (c *comparison) checkJSON(name, text string) {
	var want []lextest.Token
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			c.check(name, text, want)
			return
		}
		c.must(err)
		// The decoder checks the separators that it passes, but doesn't return them.
		for ; strings.ContainsAny(text[start:start+1], " \t\r\n:,"); start++ {
			if kind, ok := jsonKinds[text[start:start+1]]; ok {
				want = append(want, span(kind, start, start+1))
			}
		}
		want = append(want, span(jsonKind(token), start, int(decoder.InputOffset())))
	}
}

func jsonKind(token json.Token) string {
	switch token.(type) {
	case string:
		return "string"
	case json.Number:
		return "number"
	default:
		return jsonKinds[fmt.Sprint(token)]
	}
}

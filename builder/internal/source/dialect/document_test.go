package dialect

import (
	"errors"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

func TestDocumentsAreRefusedAsTheLibrarysDecoderRefusesThem(t *testing.T) {
	lines := []string{
		"", "[a]", "[a.b]", "[[a]]", "[[a.b]]", "a = 1", "b = 1", "a.b = 1", "a.c = 1", "b.c = 1",
		"a = []", "a = {b = 1}", "a = [{b = 1, b = 2}]", "a = '", "[a",
	}
	var check func(document string, more int)
	check = func(document string, more int) {
		want, got := 0, 0
		if bad, ok := errors.AsType[*toml.DecodeError](toml.Unmarshal([]byte(document), &struct{}{})); ok {
			want, _ = bad.Position()
		}
		if _, mistakes := readDocument([]byte(document)); mistakes != nil {
			got = mistakes[0].Line
		}
		if got != want {
			t.Errorf("%q: got the first mistake on line %d, want %d", document, got, want)
		}
		for i := 0; more > 0 && want == 0 && i < len(lines); i++ {
			check(document+lines[i]+"\n", more-1)
		}
	}
	check("", 4)
}

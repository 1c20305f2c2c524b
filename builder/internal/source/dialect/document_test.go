package dialect

import (
	"errors"
	"fmt"
	"slices"
	"strings"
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

// sameValue reports whether v is what the library's decoder made of the same text.
func sameValue(v *value, decoded any) bool {
	switch decoded := decoded.(type) {
	case map[string]any:
		differs := func(member *value) bool { return !sameValue(member, decoded[member.key]) }
		return v.kind == tableKind && len(v.children) == len(decoded) && !slices.ContainsFunc(v.children, differs)
	case []any:
		return v.kind == arrayKind && slices.EqualFunc(v.children, decoded, sameValue)
	case string, bool:
		return v.text == fmt.Sprint(decoded)
	default:
		return decoded != nil && (v.kind == integerKind || v.kind == floatKind || v.kind == timeKind)
	}
}

func FuzzDocumentsMeanWhatTheyMeanToTheLibrary(f *testing.F) {
	for _, seed := range []string{
		"a . 'b.c' = [ # ]\r\n 1, 2.5 , 1979-05-27 07:32:00, [true], ]\n[ \"d\\\"\" ]\n[[e.f]]\n[[e.f]]\ng = {}",
		"a = '''\n''x'''''\nb = \"\"\"\\\"\"\"\\\n \"\"\"\"\nc = ''\n'' = '\\' # '",
		"a = { b.c = 'd', # e\n f = [{}],\n}", "a = [,]", "a = [1 2]", "a = {b\n= 1}", "a = 1 b = 2",
		"[a]]", "[[a] ]", "[ [a]]", "a = 1\rb = 2", "# \x01", "'''a''' = 1", "a =\n1", "= 1", "a. = 1", "a = \"\\",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, document string) {
		if strings.Count(document, "[")+strings.Count(document, "{") > maxNesting {
			t.Skip("it may nest past the limit")
		}
		decoded := map[string]any{}
		err := toml.Unmarshal([]byte(document), &decoded)
		root, mistakes := readDocument([]byte(document))
		if (err == nil) != (mistakes == nil) || err == nil && !sameValue(root, decoded) {
			t.Errorf("%q: got the mistakes %v; the library gives %v, %v", document, mistakes, decoded, err)
		}
	})
}

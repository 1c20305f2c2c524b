package list

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A listCase gives entries as "line:key" or "line:key=value", joined by "|",
// and a part of the one warning or of the error, if there is any.
type listCase struct {
	name          string
	options       Options
	text, entries string
	warning, err  string
	file, note    string // the source's name if it is not "f", and a part of the one note
}

func run(t *testing.T, format string, cases []listCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.options.Format = format
			var entries []string
			report, err := Read(cmp.Or(c.file, "f"), []byte(c.text), c.options, func(e Entry) error {
				entry := fmt.Sprintf("%d:%s", e.Line, e.Key)
				if e.HasValue {
					entry += "=" + string(e.Value)
				}
				if e.Allowed {
					entry += " allowed"
				}
				entries = append(entries, entry)
				return nil
			})
			if err != nil || c.err != "" {
				if err == nil || c.err == "" || !strings.Contains(err.Error(), c.err) {
					t.Fatalf("got error %v, want %q", err, c.err)
				}
				return
			}
			warnings := report.Warnings
			if got := strings.Join(entries, "|"); got != c.entries {
				t.Errorf("got %q, want %q", got, c.entries)
			}
			if len(warnings) != min(len(c.warning), 1) || !strings.Contains(strings.Join(warnings, ""), c.warning) {
				t.Errorf("got warnings %q, want %q", warnings, c.warning)
			}
			if notes := report.Notes; len(notes) != min(len(c.note), 1) || !strings.Contains(strings.Join(notes, ""), c.note) {
				t.Errorf("got notes %q, want %q", notes, c.note)
			}
		})
	}
}

func TestText(t *testing.T) {
	run(t, Text, []listCase{
		{name: "empty"},
		{name: "no last line end", text: "a\nb c", entries: "1:a|2:b c"},
		{name: "spaces", text: "\n a\t\n \n\u00A0b\u202F\u200B\n\u3000c\n\n", entries: "2:a|4:b|5:c"},
		{name: "raw", options: Options{Raw: true}, text: " a\t\n\n \n", entries: "1: a\t|3: "},
		{name: "hash is text", text: "#a\nb # c\n", entries: "1:#a|2:b # c"},
		{name: "comments", options: Options{Comment: "#"}, text: "#a\n  # b\nC#\nF# # d\n$\"a #\" # e\n", entries: "3:C#|4:F#|5:a #", note: "cut the end off 2 lines, from line 4 on"},
		{name: "long marker", options: Options{Comment: "//"}, text: "//a\nhttp://b // c\n", entries: "2:http://b", note: "--comment-lines '//'"},
		{name: "quotes are text", text: "\"a\"\n\"b\n$\"c\n", entries: "1:\"a\"|2:\"b|3:$\"c"},
		{name: "escapes", text: `$" a\n\x00"`, entries: "1: a\n\x00"},
		{name: "DOS end of file", text: "a\n\x1a", entries: "1:a"},
		{name: "seam", text: "a\nb\uFEFFc\nd\uFEFF\n", entries: "1:a|2:b|2:c|3:d", warning: "f:2: took a byte-order mark"},
		{name: "tabs", text: "a\tb\nc\td\n", entries: "1:a\tb|2:c\td", warning: "--format tsv if a value follows the tab (the first of 2)"},
		{name: "NUL", text: "a\nb\x00\n", entries: "1:a|2:b\x00", warning: "f:2: a key has a control character"},
		{name: "inner no-break space", text: "a\u00A0b", entries: "1:a\u00A0b", warning: "no-break space"},
		{name: "decomposed", text: "é\ne\u0301", entries: "1:é|2:e\u0301", warning: "f:2: a key is not in Unicode's composed form"},
		{name: "fence", text: "```\na\n```\n", entries: "1:```|2:a|3:```", warning: "Markdown fence"},
	})
}

func TestUnnamedFormat(t *testing.T) {
	run(t, "", []listCase{
		{name: "lines", text: "\t\"a\"\t\nb,c\n", entries: "1:\"a\"|2:b,c"},
		{name: "pairs", text: "a\nb\tc\n", entries: "1:a|2:b=c"},
		{name: "a column", options: Options{Column: "w"}, text: "n\tw\n1\ta\n", entries: "2:a"},
		{name: "brackets", text: "[\n]\n", entries: "1:[|2:]"},
		{name: "JSON Lines", text: "{\"k\":1}\n{}\n", entries: `1:{"k":1}|2:{}`, warning: "JSON Lines"},
		{name: "JSON", text: `["a"]`, entries: `1:["a"]`, warning: "--format json"},
	})
}

func TestTSV(t *testing.T) {
	run(t, TSV, []listCase{
		{name: "absent and empty", text: "a\nb\t\nc\t$\"\"\n d \t e \t\t\n\t\n", entries: "1:a|2:b=|3:c=|4:d=e"},
		{name: "raw", options: Options{Raw: true}, text: " a\t b \n", entries: "1: a= b "},
		{name: "spreadsheet quotes", text: "\"a, \"\"b\"\"\"\t\"c\nd\"\ne\t\"\"\n", entries: "1:a, \"b\"=c\nd|3:e="},
		{name: "stray quotes", text: "\"\tquote\n5\"\tinch\n\"a\" b\tc\n", entries: "1:\"=quote|2:5\"=inch|3:\"a\" b=c"},
		{name: "comments", options: Options{Comment: "#"}, text: "# a\tb\nred\t#f00\n", entries: "2:red=#f00"},
		{name: "no key", text: "a\t1\n\t2\n", entries: "1:a=1", warning: "f:2: left out a row"},
		{name: "three cells", text: "a\t1\nb\t2\tx\n", err: `f:2: the row has 3 cells (1 "b", 2 "2", 3 "x")`},
		{name: "header", options: Options{Header: HeaderPresent}, text: "Title\nk\tv\na\tb\n", entries: "3:a=b"},
		{name: "header of nothing", options: Options{Header: HeaderPresent}},
		{name: "columns", options: Options{Column: "K", ValueColumn: "1"}, text: "v\tx\tk\na\tb\tc\n", entries: "2:c=a"},
		{name: "likely header", text: "k\tn\na\t1\nb\t2\n", entries: "1:k=n|2:a=1|3:b=2", warning: "f:1: unclear whether this row is a header"},
		{name: "likely title", text: "T\nk\tv\na\tb\nc\td\n", entries: "1:T|2:k=v|3:a=b|4:c=d", warning: "f:2: unclear whether"},
		{name: "really CSV", text: "a;1\nb;2\nc;3\n", entries: "1:a;1|2:b;2|3:c;3", warning: "--format csv"},
	})
}

func TestCSVByName(t *testing.T) {
	both, key := Options{Column: "term", ValueColumn: "New Text"}, Options{Column: "term"}
	run(t, CSV, []listCase{
		{name: "empty", options: both},
		{name: "header only", options: both, text: "term,new text\n"},
		{name: "any case and spacing", options: both, text: "id, TERM ,new\u00A0 text\n1, a , \"b, c\" \n", entries: "2:a=b, c"},
		{name: "semicolons", options: both, text: "term;new text\na,b;1,5\n", entries: "2:a,b=1,5"},
		{name: "sep line", options: both, text: "sep=|\nterm|new text\na|b\n", entries: "3:a=b"},
		{name: "titles", options: both, text: "Report, May;\n;\nBy;me\n\nterm;new text\na;b\n;\n", entries: "6:a=b"},
		{name: "title is the name", options: key, text: "Term,\nterm,n\na,1\n", entries: "3:a"},
		{name: "one column", options: key, text: "List\n\nterm\na;b\n\"c,d\"\nterm\n", entries: "4:a;b|5:c,d|6:term"},
		{name: "absent and empty", options: both, text: "term,new text\na\nb,\n", entries: "2:a|3:b="},
		{name: "concatenated", options: both, text: "term,new text\na,1\nterm,new text\nb,2\n", entries: "2:a=1|4:b=2"},
		{name: "lines after a quoted break", options: both, text: "term,new text\na,\"1\n2\"\n5\" disk,x\n", entries: "2:a=1\n2|4:5\" disk=x"},
		{name: "break in a key", options: key, text: "term\n\"a\nb\"\n", entries: "2:a\nb", warning: "f:2: a quoted key runs over"},
		{name: "no escapes", options: key, text: "term\n$\"a\"\n", entries: "2:$\"a\""},
		{name: "unquoted comma", options: key, text: "term\nSmith, J\n", err: `f:2: the row has 2 cells (1 "Smith", 2 "J"), not 1; put a cell`},
		{name: "unclosed quote", options: key, text: "term,n\na,1\n\"b,2\nc,3\n", err: "f:3: a cell opens a quote"},
		{name: "missing", options: both, text: "T\nterm;old\na;b\n", err: `f:2: no column is named "New Text"; the columns are 1 "term", 2 "old"`},
		{name: "twice", options: key, text: "term,Term\na,b\n", err: `f:1: 2 columns are named "term"`},
	})
}

func TestCSVByNumber(t *testing.T) {
	first, data := Options{Column: "1"}, Options{Column: "1", Header: HeaderAbsent}
	run(t, CSV, []listCase{
		{name: "unclear header", options: first, text: "k,v\na,b\n", entries: "1:k|2:a", warning: `f:1: unclear whether this row is a header (1 "k", 2 "v")`},
		{name: "names over numbers", options: first, text: "T\nk;n\na;1\nb;2,5\n", entries: "3:a|4:b", warning: `f:2: took this row for the header (1 "k", 2 "n")`},
		{name: "numbers throughout", options: first, text: "a,1\nb,2\nc,3\n", entries: "1:a|2:b|3:c"},
		{name: "header", options: Options{Column: "2", Header: HeaderPresent}, text: "T,,\nOn,May\n,k,v\n0,a,b\n1,c,d\n", entries: "4:a|5:c"},
		{name: "no header", options: data, text: "k,n\na,1\nb,2\n", entries: "1:k|2:a|3:b"},
		{name: "one column", text: "a\nb;c\nd\n", entries: "1:a|2:b;c|3:d", warning: "unclear whether"},
		{name: "only values chosen", options: Options{ValueColumn: "2", Header: HeaderAbsent}, text: "a\nb\nc;d\n", entries: "1:a|2:b|3:c=d"},
		{name: "quoted semicolons", options: data, text: "\"a,b\";\"c\"\n\"d,e\";\"f\"\n", entries: "1:a,b|2:d,e"},
		{name: "which column", text: "k,v\na,b\n", err: `f:1: choose the keys' column with --column, by number or, if this row is a header, by name; the columns are 1 "k", 2 "v"`},
		{name: "which column, late", text: strings.Repeat("a\n", sampleRows) + "b,c\n", err: "f:1001: the row has 2 cells"},
		{name: "no such column", options: Options{Column: "3"}, text: "a,b\n", err: "f:1: there is no column 3"},
		{name: "column 0", options: Options{Column: "0"}, text: "a,b\n", err: "no column 0"},
		{name: "which delimiter", options: data, text: "a;1,5\nb;2,5\n", err: `unclear whether ',' or ';' is between`},
		{name: "entities", options: data, text: "&lt;\n&gt;\n", err: "--delimiter"},
		{name: "delimiter", options: Options{Column: "2", Delimiter: ";", Header: HeaderAbsent}, text: "a;1,5\n", entries: "1:1,5"},
	})
}

func TestJSON(t *testing.T) {
	run(t, JSON, []listCase{
		{name: "blank", text: " \n"},
		{name: "empty", text: "{ }"},
		{name: "array", options: Options{Comment: "#"}, text: "[\n\" b \",\n\"#\\u00e9\\\\\", \"\\ud83d\\ude00\\ufffd\"]", entries: "2: b |3:#é\\|3:😀\uFFFD"},
		{name: "object", text: `{"z":"", "a":null, "n":1.50, "t":true, "z":"x"}`, entries: "1:z=|1:a|1:n=1.50|1:t=true|1:z=x"},
		{name: "half a pair", text: "[\n\"\\\\ud800\\uDC00\"]", err: `f:2: \uDC00 is half of a surrogate pair`},
		{name: "syntax", text: "[\n\"a\",\n]", err: "f:3: not valid JSON"},
		{name: "curly quotes", text: "[\n“a”]", err: "f:2: not valid JSON: invalid character U+201C '“'"},
		{name: "cut short", text: "[\n\"a\"", err: "f:2: not valid JSON"},
		{name: "two documents", text: "[]\n[]", err: "f:2: not valid JSON"},
		{name: "a string", text: `"a"`, err: "f:1: a JSON list is"},
		{name: "a number element", text: "[\"a\",\n1]", err: "f:2: the element is not a string"},
		{name: "nested", text: "{\"a\":\n[]}", err: "f:2: the value is not a string"},
	})
}

// TestAgreesWithStandardWriters checks our own scanners against encoding/csv and encoding/json.
func TestAgreesWithStandardWriters(t *testing.T) {
	cell := rapid.StringOfN(rapid.RuneFrom([]rune("a,;\t|\"\\\n é")), 1, 6, -1)
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOf(cell).Draw(t, "keys")
		var table strings.Builder
		w := csv.NewWriter(&table)
		w.Comma = rapid.RuneFrom([]rune(Delimiters)).Draw(t, "delimiter")
		records := [][]string{{"other", "key"}}
		for _, key := range want {
			records = append(records, []string{"x" + key, key})
		}
		array, err := json.Marshal(append([]string{}, want...))
		if err != nil || w.WriteAll(records) != nil {
			t.Fatal("writing failed")
		}
		for _, source := range [][2]string{{CSV, table.String()}, {JSON, string(array)}} {
			var got []string
			_, err := Read("f", []byte(source[1]), Options{Format: source[0], Column: "key", Raw: true}, func(e Entry) error {
				got = append(got, string(e.Key))
				return nil
			})
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%q: got %q, %v", source[1], got, err)
			}
		}
	})
}

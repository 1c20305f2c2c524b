package list

import (
	"fmt"
	"slices"
	"testing"
)

func TestAnyDelimiter(t *testing.T) {
	by := func(delimiter string) Options {
		return Options{Delimiter: delimiter, Column: "1", ValueColumn: "2", Header: HeaderAbsent}
	}
	run(t, CSV, []listCase{
		{name: "arrows", options: by("->"), text: "a-b->c, d,\ne -> f>\ng\n", entries: "1:a-b=c, d,|2:e=f>|3:g"},
		{name: "beyond ASCII", options: by("→"), text: "a…→b\n", entries: "1:a…=b"},
		{name: "blanks", options: by(Blanks), text: "  a \t 1\nspace 2 \n \nc \n", entries: "1:a=1|2:space=2|4:c"},
		{name: "one space", options: by(" "), text: "a  1\n", entries: "1:a="},
		{name: "quotes", options: by(Blanks), text: "\"New York\" 1\n\" 2\n5\" 3\n", entries: "1:New York=1|2:\"=2|3:5\"=3"},
		{name: "a phrase", options: by(Blanks), text: "a 1\nb 2\nNew York 3\n", entries: "1:a=1|2:b=2|3:New=York", warning: "f:3: a row has more cells than most"},
		{name: "names", options: Options{Delimiter: "::", Column: "k"}, text: "v::k\na::b:c\n", entries: "2:b:c"},
	})
}

func TestTotals(t *testing.T) {
	const leftOut, kept = "took this row for a total and left it out", "looks like a total"
	byName := Options{Column: "k"}
	run(t, CSV, []listCase{
		{name: "sure", options: byName, text: "k,n\na,1\nb,2\nTotal,3\n", entries: "2:a|3:b", warning: "f:4: " + leftOut},
		{name: "money", options: byName, text: "k,n\na,\"$1,000.50\"\nb,-$0.25\nGrand total:,\"$1,000.25\"\n\nSource: us\n", entries: "2:a|3:b|6:Source: us", warning: leftOut},
		{name: "decimal commas", options: byName, text: "k;n\na;1.000,5 €\nb;2 €\nSumme;1.002,50 €\n", entries: "2:a|3:b", warning: leftOut},
		{name: "subtotals", options: byName, text: "k,n\na,1\nb,2\nX Total,3\nc,4\nd,5\nY Total,9\nTotal,12\n", entries: "2:a|3:b|5:c|6:d", warning: "(the first of 3)"},
		{name: "a label beside the keys", options: byName, text: "g,k,n\nx,a,1\nx,b,2\n合計,2,3\n", entries: "2:a|3:b", warning: leftOut},
		{name: "only the label", options: byName, text: "k,n\na,x\nb,y\nTotal,2\n", entries: "2:a|3:b|4:Total", warning: "f:4: this row " + kept},
		{name: "and a remark", options: byName, text: "k,n\na,1\nTOTAL,\nby us\n", entries: "2:a|3:TOTAL|4:by us", warning: "f:3: this row " + kept},
		{name: "one column", options: byName, text: "k\na\nb\nTotal: 2\n", entries: "2:a|3:b|4:Total: 2", warning: kept},
		{name: "only the sum", options: byName, text: "k,n\na,1\nb,2\nc,14\nAll,17\n", entries: "2:a|3:b|4:c|5:All", warning: kept},
		{name: "every row is data", options: Options{Column: "1", Header: HeaderAbsent}, text: "a,1\nb,2\nTotal,3\n", entries: "1:a|2:b|3:Total", warning: kept},
		{name: "a word among others", options: byName, text: "k,n\na,9\ntotal,9\nsum,5\nb,1\n", entries: "2:a|3:total|4:sum|5:b"},
		{name: "a replacement", options: byName, text: "k,v\na,b\nsum total,sum\n", entries: "2:a|3:sum total"},
		{name: "the last of some words", options: byName, text: "k\na\ntotal\n", entries: "2:a|3:total"},
		{name: "a footer", options: Options{Column: "k", Footer: 2}, text: "k,n\na,1\nTotal,7\n,\nby,us,today\n\n", entries: "2:a"},
		{name: "all footer", options: Options{Column: "k", Footer: 9}, text: "k\na\n"},
		{name: "no footer", options: Options{Column: "k", Footer: -1}, text: "k,n\na,1\nb,2\nTotal,3\n", entries: "2:a|3:b|4:Total"},
	})
	run(t, TSV, []listCase{{name: "printed keys stay", text: "a\t1\nb\t2\ntotal\t3\n", entries: "1:a=1|2:b=2|3:total=3", warning: kept}})
}

func TestJSONTables(t *testing.T) {
	both := Options{Column: "k", ValueColumn: "v"}
	run(t, JSON, []listCase{
		{name: "objects", options: both, text: "[{\"x\":[{\"k\":\"]\"},\n1],\"k\":\"a\",\"v\":1.0},\n{\"V\":\"b\",\"K\":7},{\"k\":\"c\",\"v\":null}]", entries: "1:a=1.0|3:7=b|3:c"},
		{name: "one member", text: `[{"k":"a"},{"k":"b"}]`, entries: "1:a|1:b"},
		{name: "numbers count the first row", options: Options{Column: "2"}, text: `[{"v":1,"k":"a"},{"k":"b","v":2}]`, entries: "1:a|1:b"},
		{name: "arrays", options: Options{ValueColumn: "2", Header: HeaderPresent}, text: `[["k","v"],["a",1],["b"]]`, entries: "1:a=1|1:b"},
		{name: "which column", text: `[{"k":"a","v":1}]`, err: `f:1: choose the keys' column with --column; the columns are 1 "k", 2 "v"`},
		{name: "no such column", options: both, text: `[{"k":"a","w":1}]`, err: `no row has a column "v"; the columns are 1 "k", 2 "w"`},
		{name: "a nested value", options: both, text: `[{"k":"a","v":[]}]`, err: "choose another --value-column"},
		{name: "a number for a row", options: both, text: `[{"k":"a"},1]`, err: "the row is not an object"},
		{name: "really lines", text: "{\"k\":1}\n{\"k\":2}\n", err: "--format jsonl"},
	})
	run(t, JSONL, []listCase{
		{name: "rows", options: both, text: "{\"k\":\"a\"}\n \n{\"k\":\" b\",\"v\":\"\"}\n\"c\"\n{}\n", entries: "1:a|3: b=|4:c", warning: "f:3: a key has spaces around it"},
		{name: "no key", options: both, text: "{\"v\":1}\n{\"k\":\"a\"}\n", entries: "2:a", warning: "f:1: left out a row that has no key"},
		{name: "a nested key", options: Options{Column: "k"}, text: "{\"k\":\"a\"}\n{\"k\":[\"b\"]}\n", entries: "1:a", warning: "f:2: left out a row whose key is an array"},
		{name: "cut short", options: both, text: "{\"k\":\"a\"}\n{\"k\":\n", err: "f:2: not valid JSON"},
		{name: "really one document", text: "[\n\"a\"]", err: "f:1: the line is only a part of a JSON document; pass --format json"},
	})
}

func TestGrid(t *testing.T) {
	grid := [][]string{{"Title"}, nil, {"", "k", "v"}, {"", `"a, b`, "1\n2"}, {}, {"# x", "y"}, {"", " c "}, {"", "d", "e", "", "remark"}}
	var got []string
	report, err := ReadGrid("f", grid, Options{Column: "k", ValueColumn: "v", CommentLines: "#"}, func(e Entry) error {
		got = append(got, fmt.Sprintf("%d:%s=%s %v", e.Line, e.Key, e.Value, e.HasValue))
		return nil
	})
	if want := []string{"4:\"a, b=1\n2 true", "7:c= true", "8:d=e true"}; err != nil || !slices.Equal(got, want) || len(report.Warnings) > 0 {
		t.Errorf("got %q, %q, %v", got, report.Warnings, err)
	}
}

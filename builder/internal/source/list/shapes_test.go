package list

import (
	"strings"
	"testing"
)

// warningsOfText reads lines, which "¶" parts, as a .txt.
func warningsOfText(t *testing.T, lines string, options Options) string {
	t.Helper()
	options.Format = Text
	keys := 0
	report, err := Read("f", []byte(strings.ReplaceAll(lines, "¶", "\n")), options, func(Entry) error {
		keys++
		return nil
	})
	if err != nil || keys != strings.Count(lines, "¶")+1 {
		t.Errorf("%s: got %d keys, %v", lines, keys, err)
	}
	return strings.Join(report.Warnings, "\n")
}

func TestDoubtfulLinesAreKeptWithAWarning(t *testing.T) {
	for lines, want := range map[string]string{
		"a¶# one¶b¶#two words":                 "f:2: a line that looks like a comment was read as a key; pass --comment-lines '#' to leave such lines out, or --format txt if they are keys (the first of 2)",
		"// a¶b":                               "--comment-lines '//'",
		"a¶ ; b":                               "--comment-lines ';'",
		"! a¶b":                                "--comment-lines '!'",
		"#------¶a":                            "--comment-lines '#'",
		"a¶192.0.2.0/24 ; why":                 "f:2: a key seems to end in a comment; pass --comment ';'",
		"old->new":                             "--format csv --delimiter '->' --no-header --column 1",
		"a => b¶c => d":                        "--delimiter '=>'",
		"a,1¶b,2¶c,3":                          "--delimiter ','",
		"a;x¶b;y¶c;z":                          "--delimiter ';'",
		"a|x¶b|y¶c|z":                          "--delimiter '|'",
		"a = x¶b = y¶c = z":                    "--delimiter '='",
		"AA:one:1¶BB: two:2¶CC:three:3":        "--delimiter ':'",
		"上海 900 ns¶天气 52 n¶好 7 a":              "--delimiter space --no-header --column 1",
		"a 0.5¶b 1e-3¶c 2":                     "--delimiter space",
		"  12 a¶   7 b¶   1 c":                 "--delimiter space --no-header --column 2",
		"red,¶green,¶blue":                     "the lines end in ','",
		`"red",¶"green"`:                       "the lines are in quotes",
		"red, green, blue":                     "put each on a line of its own",
		"- a¶- b¶- c":                          "bullets",
		"1. a¶2. b¶3. c":                       "bullets or numbers",
		"address=/a.example/0.0.0.0":           "--delimiter / --no-header --column 2",
		"a.example¶*.b.example":                "f:2: a key starts with *.",
		"<!DOCTYPE html>¶<p>Not found¶</html>": "looks like HTML",
		`{\rtf1\ansi¶red\par¶}`:                "RTF",
		`[¶"red",¶"green",¶"blue"¶]`:           "--format json",
	} {
		if got := warningsOfText(t, lines, Options{ByName: true}); !strings.Contains(got, want) || strings.Contains(got, "\n") {
			t.Errorf("%s: got %q, want one warning with %q", lines, got, want)
		}
		if got := warningsOfText(t, lines, Options{}); got != "" {
			t.Errorf("%s: --format txt does not settle %q", lines, got)
		}
	}
}

func TestOrdinaryListsGetNoWarning(t *testing.T) {
	for _, lines := range []string{
		"a¶b c¶d", "#love¶#fun¶#1 fan", "#include¶#define¶if", "!¶!=¶#¶##¶//¶;¶->¶=>¶||¶|=¶,", "!important¶//host/share",
		"Error #42 occurred¶C# and F#¶wait ! now", "Smith, Ann¶Jones, Bo¶Li, Wei", "Route 6¶Route 66¶Route 101",
		"10 Downing Street¶221 Baker Street¶4 Privet Drive", "Apollo 13¶Alien¶Heat¶Rocky 2",
		"http://a.example¶https://b.example/?q=1¶ftp://c.example", "og:title¶og:type¶og:url", "std::map¶io::Read¶os::env",
		"aa:bb:0c¶1e:00:ff¶0a:12:34", "10:30¶11:45¶12:00", "::1¶fe80::1¶2001:db8::", "YQ==¶Yg==¶YWI=", "&amp;¶&lt;¶&gt;", "192.0.2.1¶0.0.0.0¶127.0.0.1",
		"*.txt¶*.go", "<html>¶<body>¶<p>", `C:\a¶D:\b¶E:\c`, "1¶10¶1,000", "and/or¶km/h¶w/o", "yes, please",
	} {
		if got := warningsOfText(t, lines, Options{ByName: true}); got != "" {
			t.Errorf("%s: got %q", lines, got)
		}
	}
}

func TestComments(t *testing.T) {
	run(t, Text, []listCase{
		{name: "lines only", options: Options{CommentLines: "# //"}, text: "# a\n //b\nError #42\n", entries: "3:Error #42"},
		{name: "a cut phrase", options: Options{Comment: "#"}, text: "a\nError #42\nthe # sign\nin row # of\n", entries: "1:a|2:Error|3:the|4:in row",
			warning: "f:2: --comment cut a key short at a # that may belong to it; pass --comment-lines '#' instead", note: "1 line, from line 3 on"},
	})
	run(t, TSV, []listCase{
		{name: "in a table", text: "# a b\nc\td\n", entries: "1:# a b|2:c=d", warning: "--comment-lines '#'"},
		{name: "meant", text: "#\thash sign\n\"# a\"\tb\n", entries: "1:#=hash sign|2:# a=b"},
	})
}

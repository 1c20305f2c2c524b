package dialects_test

import (
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

// checkCases checks texts, each against its tokens as lextest.Brief writes them.
func checkCases(t *testing.T, name string, cases map[string]string) {
	t.Helper()
	for _, engine := range lextest.OpenAll(t, packOf(t, name)) {
		for text, want := range cases {
			if got := lextest.Brief(text, lextest.Tokens(engine.Pack, text)); got != want {
				t.Errorf("%q on %s:\ngot  %q\nwant %q", text, engine.Name, got, want)
			}
		}
	}
}

func TestWhitespace(t *testing.T) {
	checkCases(t, "whitespace", map[string]string{
		"push \té\r\n\xFF  ": "space:  tab:\t lf:\n space:  space: ",
	})
}

func TestPalaiologos(t *testing.T) {
	checkCases(t, "palaiologos", map[string]string{
		"repdrop2":            "rep:rep drop:drop number:2",
		"101b 1bh 1addh":      "number:101b number:1bh number:1addh",
		"102b":                "number:102 jmp:b",
		"1add":                "number:1 add:add",
		"1-2":                 "number:1 number:-2",
		"jzb":                 "jz:jz jmp:b",
		"@a1push":             "label:@a1push",
		"store":               "sto:sto error:r error:e",
		"0x10":                "number:0 error:x number:10",
		"17O 0FfH 18o +1_":    "number:17O number:0FfH number:18 error:o error:+ number:1 error:_",
		"PSH/GoSub %x,\f\r\n": "push:PSH slash:/ call:GoSub label_ref:%x comma:, lf:\n",
		"xchg ;swap\nbltz":    "swap:xchg comment:;swap lf:\n jltz:bltz",
		`'a' '\'' '"' '\\'`:   `char:'a' char:'\'' char:'"' char:'\\'`,
		"'\xE9' 'é' ''":       "char:'\xE9' error:' error:é char:' ' error:'",
		`"é\"'" ""`:           `string:"é\"'" string:""`,
		"\"\\\n\"":            "error:\" error:\\ lf:\n error:\"",
		"\u017Fto":            "error:\u017F error:t error:o",
	})
}

func TestGo(t *testing.T) {
	checkCases(t, "go", map[string]string{
		"x := 1 // c\nif": "identifier:x operator::= int:1 comment:// c keyword:if",
		"\"a\nb `c\n":     "error:\"a identifier:b error:`c\n",
	})
}

func TestJSON(t *testing.T) {
	checkCases(t, "json", map[string]string{
		`{"\u00e9\/":[-0.5E+2,null]}`: `begin_object:{ string:"\u00e9\/" name_separator:: begin_array:[ number:-0.5E+2 value_separator:, null:null end_array:] end_object:}`,
		"true false 01 1. +1":         "true:true false:false number:0 number:1 number:1 error:. error:+ number:1",
		`"\x"`:                        `error:" error:\ error:x error:"`,
		"\"\t\"":                      `error:" error:"`,
	})
}

func TestCSS(t *testing.T) {
	checkCases(t, "css", map[string]string{
		`URL( a\).png )\75 rl(b)`:  `url:URL( a\).png ) url:\75 rl(b)`,
		`url( "a")myurl(a)`:        `function:url( whitespace:  string:"a" right_paren:) function:myurl( ident:a right_paren:)`,
		`url(a b\))url(a"b)url()`:  `bad_url:url(a b\)) bad_url:url(a"b) url:url()`,
		`1e3,1e3px,1em,-.5%,+1\65`: `number:1e3 comma:, dimension:1e3px comma:, dimension:1em comma:, percentage:-.5% comma:, dimension:+1\65`,
		`--x:-y;#1a@-b.\31 0`:      `ident:--x colon:: ident:-y semicolon:; hash:#1a at_keyword:@-b delim:. ident:\31 0`,
		"'a\\\r\nb'\"c\n":          "string:'a\\\r\nb' bad_string:\"c whitespace:\n",
		"<!---->~=/**/\\\n":        "cdo:<!-- cdc:--> delim:~ delim:= comment:/**/ delim:\\ whitespace:\n",
	})
}

func TestCPP(t *testing.T) {
	checkCases(t, "cpp", map[string]string{
		`# 12 "file" 3`:                 `operator:# number:12 string:"file" number:3`,
		`co_await final and_eq %:%: <%`: `keyword:co_await identifier:final operator:and_eq operator:%:%: operator:<%`,
		`a<::b a<::> a<:::`:             `identifier:a operator:< operator::: identifier:b identifier:a operator:<: operator::> identifier:a operator:<: operator:::`,
		`1'000ull 0x1.8p+3f .5_km 1'`:   `number:1'000ull number:0x1.8p+3f number:.5_km number:1 error:'`,
		`u8"a\""sv L'\''_c u8 "b"`:      `string:u8"a\""sv char:L'\''_c identifier:u8 string:"b"`,
		"LR\"x()\"\n\\)x\"_s R\"()\"":   "string:LR\"x()\"\n\\)x\"_s string:R\"()\"",
		"// a\\\nb\nc\\\r\nd \\\ne":     "comment:// a\\\nb identifier:c\\\r\nd identifier:e",
		"\"a\\\r\nb\" \"c\\\nd\"":       "string:\"a\\\r\nb\" string:\"c\\\nd\"",
	})
}

func TestPostgres(t *testing.T) {
	checkCases(t, "postgres", map[string]string{
		`SeLeCt select$1 $1::"a""b" U&"c"`:   `keyword:SeLeCt identifier:select$1 parameter:$1 operator::: quoted_identifier:"a""b" quoted_identifier:U&"c"`,
		`'a\' E'\'''' U&'b' B'1' N'c'`:       `string:'a\' string:E'\'''' string:U&'b' bit_string:B'1' keyword:N string:'c'`,
		"'a' \n 'b' 'c'":                     "string:'a' \n 'b' string:'c'",
		`$f$ $$ $f$ $$a$$`:                   `string:$f$ $$ $f$ string:$$a$$`,
		`/* /* */ */ 1..2 1_0.e3 0xF`:        `comment:/* /* */ */ number:1 punctuation:.. number:2 number:1_0.e3 number:0xF`,
		`*-1 @-1 ->> <-> ||/**/ <//**/ @--c`: `operator:* operator:- number:1 operator:@- number:1 operator:->> operator:<-> operator:|| comment:/**/ operator:</ comment:/**/ operator:@ comment:--c`,
	})
}

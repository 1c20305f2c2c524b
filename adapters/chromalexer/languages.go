package chromalexer

import (
	"strings"

	"github.com/alecthomas/chroma/v2"
)

// usualTypes holds the kinds that mean the same in every dialect.
var usualTypes = map[string]chroma.TokenType{
	"error": chroma.Error, "comment": chroma.Comment,
	"space": chroma.TextWhitespace, "line_break": chroma.TextWhitespace, "newline": chroma.TextWhitespace,
	"keyword": chroma.Keyword, "identifier": chroma.Name, "name": chroma.Name, "variable": chroma.NameVariable,
	"operator": chroma.Operator, "punctuation": chroma.Punctuation,
	"number": chroma.Number, "int": chroma.NumberInteger, "float": chroma.NumberFloat, "imaginary": chroma.Number,
	"string": chroma.String, "char": chroma.StringChar, "regex": chroma.StringRegex, "template": chroma.StringBacktick,
}

// language is what chroma needs to know of a built-in dialect.
type language struct {
	name, files  string // the name is chroma's own
	kinds        map[string]chroma.TokenType
	words, after wordLists
}

// wordLists holds the spellings of each type, parted by spaces.
type wordLists map[chroma.TokenType]string

func byWord(lists wordLists) map[string]chroma.TokenType {
	types := map[string]chroma.TokenType{}
	for tokenType, words := range lists {
		for word := range strings.FieldsSeq(words) {
			types[word] = tokenType
		}
	}
	return types
}

const (
	punctuation   = "( ) [ ] { } , ; ."
	scriptGlobals = "Array BigInt Boolean Date Error JSON Map Math Number Object Promise Proxy Reflect RegExp Set String " +
		"Symbol WeakMap WeakSet console document globalThis isFinite isNaN parseFloat parseInt window"
)

var golang = language{
	name: "Go", files: "*.go",
	words: wordLists{
		chroma.Punctuation: punctuation + " :", chroma.KeywordNamespace: "import package", chroma.KeywordConstant: "false iota nil true",
		chroma.KeywordDeclaration: "chan const func interface map struct type var",
		chroma.KeywordType: "any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64 " +
			"rune string uint uint8 uint16 uint32 uint64 uintptr",
		chroma.NameBuiltin: "append cap clear close complex copy delete imag len make max min new panic print println real recover",
	},
	after: wordLists{chroma.NameFunction: "func"},
}

var languages = map[string]language{
	"go":            golang,
	"go-semicolons": golang,
	"cpp": {
		name: "C++", files: "*.cpp *.hpp *.cc *.hh *.cxx *.hxx",
		words: wordLists{
			chroma.Punctuation: punctuation, chroma.CommentPreproc: "#", chroma.KeywordConstant: "false nullptr true",
			chroma.KeywordType: "bool char char8_t char16_t char32_t double float int long short signed unsigned void wchar_t",
		},
		after: wordLists{chroma.NameClass: "class struct", chroma.CommentPreproc: "#"},
	},
	"css": {
		name: "CSS", files: "*.css",
		kinds: map[string]chroma.TokenType{
			"whitespace": chroma.TextWhitespace, "ident": chroma.Name, "function": chroma.NameFunction, "at_keyword": chroma.Keyword,
			"hash": chroma.NameConstant, "url": chroma.StringOther, "bad_url": chroma.Error, "bad_string": chroma.Error,
			"percentage": chroma.Number, "dimension": chroma.Number, "delim": chroma.Operator, "cdo": chroma.Comment, "cdc": chroma.Comment,
		},
		words: wordLists{chroma.Punctuation: punctuation + " :", chroma.Keyword: "important"},
		after: wordLists{chroma.NameClass: ".", chroma.KeywordConstant: ":", chroma.Keyword: "{ ;"},
	},
	"html": {
		name: "HTML", files: "*.html *.htm",
		kinds: map[string]chroma.TokenType{
			"start_tag": chroma.NameTag, "end_tag": chroma.NameTag, "tag_close": chroma.NameTag,
			"attribute": chroma.NameAttribute, "doctype": chroma.CommentPreproc, "raw_text": chroma.Other,
		},
	},
	"javascript": {
		name: "JavaScript", files: "*.js *.mjs *.cjs",
		words: wordLists{
			chroma.Punctuation: punctuation, chroma.Keyword: "async of", chroma.KeywordDeclaration: "class const function let var",
			chroma.KeywordConstant: "false Infinity NaN null true undefined", chroma.NameBuiltin: scriptGlobals,
		},
		after: wordLists{chroma.NameFunction: "function", chroma.NameClass: "class extends new"},
	},
	"typescript": {
		name: "TypeScript", files: "*.ts *.mts *.cts",
		words: wordLists{
			chroma.Punctuation: punctuation, chroma.Keyword: "abstract as async declare infer keyof namespace of readonly satisfies",
			chroma.KeywordDeclaration: "class const enum function interface let type var",
			chroma.KeywordConstant:    "false Infinity NaN null true undefined", chroma.NameBuiltin: scriptGlobals,
			chroma.KeywordType: "any bigint boolean never number object string symbol unknown",
		},
		after: wordLists{chroma.NameFunction: "function", chroma.NameClass: "class enum extends interface new", chroma.NameDecorator: "@"},
	},
	"json": {
		name: "JSON", files: "*.json",
		words: wordLists{chroma.Punctuation: "[ ] { } , :", chroma.KeywordConstant: "false null true"},
	},
	"palaiologos": {
		name:  "Palaiologos",
		kinds: map[string]chroma.TokenType{"label": chroma.NameLabel, "label_ref": chroma.NameLabel, "lf": chroma.TextWhitespace},
		words: wordLists{chroma.Punctuation: "/ ,"},
	},
	"postgres": {
		name: "PostgreSQL SQL dialect",
		kinds: map[string]chroma.TokenType{
			"quoted_identifier": chroma.Name, "parameter": chroma.NameVariable, "bit_string": chroma.StringOther,
		},
	},
	"python": {
		name: "Python", files: "*.py *.pyi",
		kinds: map[string]chroma.TokenType{
			"continuation": chroma.TextWhitespace, "fstring_start": chroma.String, "fstring_middle": chroma.String, "fstring_end": chroma.String,
		},
		words: wordLists{
			chroma.Punctuation: punctuation + " :", chroma.OperatorWord: "and in is not or", chroma.KeywordNamespace: "from import",
			chroma.KeywordConstant: "False None True", chroma.NameBuiltinPseudo: "cls self NotImplemented",
			chroma.NameBuiltin: "abs all any bool bytearray bytes callable chr classmethod dict divmod enumerate filter float frozenset " +
				"getattr hasattr hash int isinstance issubclass iter len list map max min next object open ord print property " +
				"range repr reversed round set setattr sorted staticmethod str sum super tuple type zip",
			chroma.NameException: "AssertionError AttributeError BaseException Exception ImportError IndexError KeyError " +
				"KeyboardInterrupt NotImplementedError OSError RuntimeError StopIteration TypeError ValueError",
		},
		after: wordLists{chroma.NameFunction: "def", chroma.NameClass: "class"},
	},
	"rust": {
		name: "Rust", files: "*.rs",
		kinds: map[string]chroma.TokenType{"lifetime": chroma.NameLabel},
		words: wordLists{
			chroma.Punctuation: punctuation + " : ::", chroma.KeywordConstant: "false true", chroma.NameBuiltinPseudo: "self Self",
			chroma.KeywordType: "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize",
			chroma.NameBuiltin: "Box Err None Ok Option Result Some String Vec",
		},
		after: wordLists{chroma.NameFunction: "fn", chroma.NameClass: "enum struct trait type", chroma.NameNamespace: "mod"},
	},
	"shell": {
		name: "Bash", files: "*.sh *.bash",
		kinds: map[string]chroma.TokenType{
			"expansion_start": chroma.StringInterpol, "expansion_end": chroma.StringInterpol, "redirect": chroma.Operator,
			"heredoc": chroma.StringDelimiter, "heredoc_body": chroma.StringHeredoc,
		},
		words: wordLists{
			chroma.NameBuiltin: "alias break cd command continue declare echo eval exec exit export false getopts kill local printf " +
				"pwd read readonly return set shift source test trap true umask unset wait",
		},
	},
	"whitespace": {
		name: "Whitespace", files: "*.ws",
		kinds: map[string]chroma.TokenType{"tab": chroma.TextWhitespace, "lf": chroma.TextWhitespace},
	},
}

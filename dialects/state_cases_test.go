package dialects_test

import "testing"

func TestGoSemicolons(t *testing.T) {
	checkCases(t, "go-semicolons", map[string]string{
		"x++ // c\nf(a,\nb)": "identifier:x operator:++ comment:// c semicolon: identifier:f operator:( identifier:a operator:, identifier:b operator:) semicolon:",
		"if\nreturn /*\n*/":  "keyword:if keyword:return semicolon: comment:/*\n*/",
	})
}

func TestPython(t *testing.T) {
	checkCases(t, "python", map[string]string{
		"if a:\n  (\n1)\n\n # c\nd": "keyword:if identifier:a operator:: newline: indent: operator:( number:1 operator:) newline: comment:# c dedent: identifier:d newline:",
		"a \\\r\n b\r\n\t1\n 2":     "identifier:a identifier:b newline: indent: number:1 newline: dedent: error: number:2 newline:",
		`f"{{{d["k"]!r:={w}}\N{A}"`: `fstring_start:f" fstring_middle:{{ operator:{ identifier:d operator:[ string:"k" operator:] operator:! identifier:r ` +
			`operator:: fstring_middle:= operator:{ identifier:w operator:} operator:} fstring_middle:\N{A} fstring_end:" newline:`,
		`rf'''a''b\N{c}'''`: `fstring_start:rf''' fstring_middle:a''b\N operator:{ identifier:c operator:} fstring_end:''' newline:`,
		`rb'\'' """a"b"""`:  `string:rb'\'' string:"""a"b""" newline:`,
		`f"a`:               `fstring_start:f" fstring_middle:a error: newline:`,
	})
}

func TestJavaScriptAndTypeScript(t *testing.T) {
	for _, name := range []string{"javascript", "typescript"} {
		checkCases(t, name, map[string]string{
			"`a${`$${{b}}`}c${/}/}`": "template:`a${ template:`$${ operator:{ identifier:b operator:} template:}` template:}c${ regex:/}/ template:}`",
			"a /**/ /b/ /[/]/g":      "identifier:a comment:/**/ operator:/ identifier:b operator:/ regex:/[/]/g",
			"a.in /b/ this /c/ d":    "identifier:a operator:. identifier:in operator:/ identifier:b operator:/ keyword:this operator:/ identifier:c operator:/ identifier:d",
			") /b/.test(":            "operator:) regex:/b/ operator:. identifier:test operator:(",
			"a?.5:#é\\u0061":         "identifier:a operator:? number:.5 operator:: identifier:#é\\u0061",
			"`${a":                   "template:`${ identifier:a error:",
		})
	}
	checkCases(t, "javascript", map[string]string{"a>>b": "identifier:a operator:>> identifier:b"})
	checkCases(t, "typescript", map[string]string{
		"A<B<C>>":       "identifier:A operator:< identifier:B operator:< identifier:C operator:> operator:>",
		"a! / b / !/c/": "identifier:a operator:! operator:/ identifier:b operator:/ operator:! regex:/c/",
	})
}

func TestRust(t *testing.T) {
	checkCases(t, "rust", map[string]string{
		`&'a 'b' r#"x"y"# r#fn`:           `operator:& lifetime:'a char:'b' string:r#"x"y"# identifier:r#fn`,
		"/* /* */ */ 1. 1..2 1.a 1e-3f32": "comment:/* /* */ */ number:1. number:1 operator:.. number:2 number:1 operator:. identifier:a number:1e-3f32",
		"#!/bin/x\n#![a]":                 "comment:#!/bin/x operator:# operator:! operator:[ identifier:a operator:]",
	})
}

func TestShell(t *testing.T) {
	checkCases(t, "shell", map[string]string{
		"a <<-'A' | b\n\"\n\tA\nfi": "word:a heredoc:<<-'A' operator:| word:b newline:\n heredoc_body:\"\n\tA\n keyword:fi",
		"a $((1<<n)) done":          "word:a expansion_start:$(( number:1 operator:<< identifier:n expansion_end:)) word:done",
		`"a$b${c:-'}'}"#d #e`:       `string:"a variable:$b expansion_start:${ variable:c word::- string:'}' expansion_end:} string:" word:#d comment:#e`,
		"$(case a in b) ;; esac)":   "expansion_start:$( keyword:case word:a keyword:in word:b operator:) operator:;; keyword:esac expansion_end:)",
		"for a in b; do 2>&1":       "keyword:for identifier:a keyword:in word:b operator:; keyword:do redirect:2>& word:1",
	})
}

func TestHTML(t *testing.T) {
	checkCases(t, "html", map[string]string{
		`a < b<p c='>' d=/>`:        `text:a < b start_tag:<p attribute:c operator:= string:'>' attribute:d operator:= string:/ tag_close:>`,
		"<script>a<b</SCRIPT >x":    "start_tag:<script tag_close:> raw_text:a<b end_tag:</SCRIPT tag_close:> text:x",
		"<!doctype a><!-- > --><?>": "doctype:<!doctype a> comment:<!-- > --> comment:<?>",
		"<title><b></titles>":       "start_tag:<title tag_close:> raw_text:<b></titles> error:",
	})
}

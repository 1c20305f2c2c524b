package conformance

import (
	"cmp"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"mvdan.cc/sh/v3/syntax"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

var shellScript = regexp.MustCompile(`^(#! ?/\S*(/| )(ba)?sh\b|.*-\*- shell-script -\*-)`)

func TestShellScriptsOfDebian(t *testing.T) {
	c := compare(t, "shell")
	list, err := exec.Command("dpkg-query", "-L", "bash-completion", "git", "gzip", "postgresql-common", "rust-src").Output()
	c.must(err)
	for _, path := range slices.Compact(slices.Sorted(strings.FieldsSeq(string(list)))) {
		if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() {
			if text := c.read(path); shellScript.MatchString(text) {
				c.checkShell(path, text)
			}
		}
	}
}

func TestShellThatScriptsLack(t *testing.T) {
	c := compare(t, "shell")
	c.checkSamples(c.checkShell,
		"cat <<A <<-'B C' 3<<\\D | wc # e\nAB \"\nA\n\tx\n\tB C\nD\necho $((1 << n)) $(( (16#f) )) done\n",
		`x=$(case $a in (b|c) echo ")" ;; esac) y="a$(echo "b${c:-"}"}")$" z=(if # d`+"\n)",
		`echo a#b $c#d "e"#f $(g)#h ${#i} $# $'\'' $"j" >done # k`,
		"for ((i = 0; i < 2; i++)); do [[ $i =~ ^(a|b)$ && a < b ]]; done; function f { :; }; g() (:); select a in b; do :; done",
		"echo `a \"b\" $(c)` <(d) &>e; ! time f |& g")
}

// checkShell compares the tokens whose places the peer's syntax tree gives, for it has no lexer of its own.
// Those are all the tokens but words, operators and the parts of arithmetic. Of these, the tree's
// command words and separators must be among ours.
func (c *comparison) checkShell(name, text string) {
	file, err := syntax.NewParser(syntax.KeepComments(true)).Parse(strings.NewReader(text), name)
	if err != nil {
		c.refused++
		return
	}
	tree := shellTree{text: text, some: map[lextest.Token]bool{}}
	syntax.Walk(file, tree.visit)
	slices.SortFunc(tree.all, func(a, b lextest.Token) int { return cmp.Compare(a.Start, b.Start) })
	got := slices.DeleteFunc(c.lex(name, text), func(t lextest.Token) bool {
		delete(tree.some, t)
		return slices.Contains([]string{"word", "operator", "newline", "identifier", "number"}, t.Kind) ||
			t.Kind == "variable" && text[t.Start] != '$' || tree.isOpaque(t)
	})
	c.same(name, text, c.joinRuns(got, "string", ""), c.joinRuns(slices.Compact(tree.all), "string", ""))
	for t := range tree.some {
		c.Errorf("%q: no token %q %+v", name, text[t.Start:t.End], t)
		break
	}
}

// shellTree gathers tokens from a syntax tree.
type shellTree struct {
	text   string
	all    []lextest.Token        // of the kinds that the tree has in full
	some   map[lextest.Token]bool // of the other kinds
	opaque []syntax.Node          // what the peer does not look into
}

func offset(p syntax.Pos) int { return int(p.Offset()) }

func (s *shellTree) isOpaque(t lextest.Token) bool {
	return slices.ContainsFunc(s.opaque, func(n syntax.Node) bool { return offset(n.Pos()) <= t.Start && t.End <= offset(n.End()) })
}

func (s *shellTree) add(kind string, start, end int) {
	if start < end {
		s.all = append(s.all, span(kind, start, end))
	}
}

var shellKeyword = regexp.MustCompile(`^([a-z]+|\[\[|\]\]|[{}!])`)

func (s *shellTree) keywords(places ...syntax.Pos) {
	for _, p := range places {
		if p.IsValid() {
			s.add("keyword", offset(p), offset(p)+len(shellKeyword.FindString(s.text[offset(p):])))
		}
	}
}

func (s *shellTree) expansion(n syntax.Node, opener, closer int) {
	s.add("expansion_start", offset(n.Pos()), offset(n.Pos())+opener)
	s.add("expansion_end", offset(n.End())-closer, offset(n.End()))
}

func (s *shellTree) operator(p syntax.Pos, spelling string) {
	if p.IsValid() {
		s.some[span("operator", offset(p), offset(p)+len(spelling))] = true
	}
}

func (s *shellTree) visit(node syntax.Node) bool {
	switch n := node.(type) {
	case *syntax.Comment:
		line, _, _ := strings.Cut(s.text[offset(n.Pos()):offset(n.End())], "\n")
		s.add("comment", offset(n.Pos()), offset(n.Pos())+len(line))
	case *syntax.Redirect:
		s.redirect(n)
		return n.Op != syntax.Hdoc && n.Op != syntax.DashHdoc
	case *syntax.CallExpr:
		s.words(n.Args)
	case *syntax.BinaryCmd:
		s.operator(n.OpPos, n.Op.String())
	case *syntax.CaseItem:
		s.operator(n.OpPos, n.Op.String())
		s.words(n.Patterns)
	case syntax.WordPart:
		s.wordPart(n)
	default:
		s.command(n)
	}
	return true
}

func (s *shellTree) words(words []*syntax.Word) {
	for _, word := range words {
		if start, end := offset(word.Pos()), offset(word.End()); word.Lit() == s.text[start:end] && !strings.Contains(word.Lit(), "$") {
			s.some[span("word", start, end)] = true
		}
	}
}

func (s *shellTree) command(node syntax.Node) {
	switch n := node.(type) {
	case *syntax.Stmt:
		if n.Negated {
			s.keywords(n.Position)
		}
	case *syntax.Block:
		s.keywords(n.Lbrace, n.Rbrace)
	case *syntax.IfClause:
		s.keywords(n.Position, n.ThenPos, n.FiPos)
	case *syntax.WhileClause:
		s.keywords(n.WhilePos, n.DoPos, n.DonePos)
	case *syntax.ForClause:
		s.keywords(n.ForPos, n.DoPos, n.DonePos)
	case *syntax.WordIter:
		s.keywords(n.InPos)
	case *syntax.CaseClause:
		s.keywords(n.Case, n.In, n.Esac)
	case *syntax.TestClause:
		s.keywords(n.Left, n.Right)
	case *syntax.TimeClause:
		s.keywords(n.Time)
	case *syntax.CoprocClause:
		s.keywords(n.Coproc)
	case *syntax.FuncDecl:
		if n.RsrvWord {
			s.keywords(n.Position)
		}
	}
}

var plainVariable = regexp.MustCompile(`^\$(\w+|\W|\{(\w+|\W)\})$`)

func (s *shellTree) wordPart(part syntax.WordPart) {
	start, end := offset(part.Pos()), offset(part.End())
	switch n := part.(type) {
	case *syntax.SglQuoted:
		s.add("string", start, end)
	case *syntax.DblQuoted:
		for _, inner := range n.Parts {
			if _, isText := inner.(*syntax.Lit); !isText {
				s.add("string", start, offset(inner.Pos()))
				start = offset(inner.End())
			}
		}
		s.add("string", start, end)
	case *syntax.ParamExp:
		if plainVariable.MatchString(s.text[start:end]) {
			s.add("variable", start, end)
		} else if !n.Short { // a[1] in arithmetic is short
			s.expansion(n, len("${"), len("}"))
		}
	case *syntax.CmdSubst:
		if n.Backquotes {
			s.expansion(n, len("`"), len("`"))
		} else {
			s.expansion(n, len("$("), len(")"))
		}
	case *syntax.ProcSubst:
		s.expansion(n, len("<("), len(")"))
	case *syntax.ArithmExp:
		s.expansion(n, len("$(("), len("))"))
	case *syntax.ExtGlob:
		s.opaque = append(s.opaque, n)
	}
}

func (s *shellTree) redirect(n *syntax.Redirect) {
	if n.Op != syntax.Hdoc && n.Op != syntax.DashHdoc {
		s.add("redirect", offset(n.Pos()), offset(n.OpPos)+len(n.Op.String()))
		return
	}
	s.add("heredoc", offset(n.Pos()), offset(n.Word.End()))
	lineStart := func(p syntax.Pos) int { return strings.LastIndexByte(s.text[:offset(p)], '\n') + 1 }
	last := lineStart(n.ClosePos)
	start := last
	if n.Hdoc != nil {
		start = lineStart(n.Hdoc.Pos())
	}
	line, _, _ := strings.Cut(s.text[last:], "\n")
	s.add("heredoc_body", start, min(last+len(line)+1, len(s.text)))
}

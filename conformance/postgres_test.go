package conformance

import (
	"strings"
	"testing"

	pg "github.com/pganalyze/pg_query_go/v6"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

func TestPostgresScripts(t *testing.T) {
	c := compare(t, "postgres")
	for _, path := range c.files("/usr/share/postgresql", ".sql") {
		c.must(c.checkSQL(path, c.read(path)))
	}
}

func TestPostgresKeywords(t *testing.T) {
	c := compare(t, "postgres")
	// Each name in the peer's list of tokens may be a key word, and each of ours must be.
	var words []string
	for number := range int32(len(pg.Token_name) * 2) {
		words = append(words, strings.TrimSuffix(pg.Token_name[number], "_P"))
	}
	pack := c.engines[0].Pack
	for id := range pack.Len() {
		words = append(words, pack.Key(id))
	}
	c.must(c.checkSQL("key words", strings.Join(words, " ")))
}

// The scripts have few odd operators, strings and numbers, so this tries all short ones that the peer accepts.
func TestPostgresShortTexts(t *testing.T) {
	c := compare(t, "postgres")
	for alphabet, length := range map[string]int{
		"+-*/<=@": 6, "!<>=:|.": 4, "' \n\\e": 7, "'\n-b": 8, `'"u&xn`: 5, "$a1é": 7, "10._e-x": 5,
	} {
		for text := range lextest.AllTexts(alphabet, length) {
			_ = c.checkSQL(text, text) // a text that the peer refuses has no tokens to compare
		}
	}
}

var sqlKinds = map[pg.Token]string{
	pg.Token_IDENT: "identifier", pg.Token_UIDENT: "quoted_identifier", pg.Token_PARAM: "parameter",
	pg.Token_ICONST: "number", pg.Token_FCONST: "number", pg.Token_SCONST: "string", pg.Token_USCONST: "string",
	pg.Token_BCONST: "bit_string", pg.Token_XCONST: "bit_string",
	pg.Token_SQL_COMMENT: "comment", pg.Token_C_COMMENT: "comment", pg.Token_DOT_DOT: "punctuation",
	pg.Token_Op: "operator", pg.Token_TYPECAST: "operator", pg.Token_COLON_EQUALS: "operator",
	pg.Token_EQUALS_GREATER: "operator", pg.Token_LESS_EQUALS: "operator", pg.Token_GREATER_EQUALS: "operator",
	pg.Token_NOT_EQUALS: "operator",
}

func sqlKind(token *pg.ScanToken, text string) string {
	switch {
	case token.KeywordKind != pg.KeywordKind_NO_KEYWORD:
		return "keyword"
	case token.Token == pg.Token_IDENT && text[token.Start] == '"':
		return "quoted_identifier"
	case sqlKinds[token.Token] != "":
		return sqlKinds[token.Token]
	// The number of any other token is its one character.
	case strings.ContainsRune("+-*/%^<>=", rune(token.Token)):
		return "operator"
	case strings.ContainsRune(`()[],;:.\`, rune(token.Token)):
		return "punctuation"
	default:
		return "error"
	}
}

// checkSQL returns the peer's error if it refuses the text.
func (c *comparison) checkSQL(name, text string) error {
	result, err := pg.Scan(text)
	if err != nil {
		return err
	}
	var want []lextest.Token
	for _, token := range result.Tokens {
		want = append(want, span(sqlKind(token, text), int(token.Start), int(token.End)))
	}
	c.check(name, text, want)
	return nil
}

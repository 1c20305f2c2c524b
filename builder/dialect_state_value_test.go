package builder_test

import (
	"bytes"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func TestStateInAValueBuildsTheSameBytesAsInItsSource(t *testing.T) {
	want := packtest.Build(t, dialectBuilder(t, `
trivia = ['nl']
modes = { m = { like = 'main', rest = 'text' } }
lines = { breaks = ['nl'], end = 'end', after = ['a'], indent = 'in', dedent = 'out' }
`+rulesOf(
		`kind='nl', pattern='\n'`,
		`kind='a', pattern='a', push='m', after=['', 'b']`,
		`kind='b', pattern='b', in=['m'], pop=true, not_after=['b']`,
		`kind='h', pattern='<(c+)', heredoc={kind='body', after='nl', strip=' '}`,
	)))
	b := builder.New(builder.Options{})
	err := b.AddDialect(builder.Dialect{
		Trivia: []string{"nl"},
		Modes:  []builder.Mode{{Name: "m", Like: "main", Rest: "text"}},
		Lines:  &builder.Lines{Breaks: []string{"nl"}, End: "end", After: []string{"a"}, Indent: "in", Dedent: "out"},
		Rules: []builder.Rule{
			{Kind: "nl", Pattern: `\n`},
			{Kind: "a", Pattern: "a", Push: "m", When: &builder.Condition{After: []string{"", "b"}}},
			{Kind: "b", Pattern: "b", Pop: true, When: &builder.Condition{In: []string{"m"}, NotAfter: []string{"b"}}},
			{Kind: "h", Pattern: "<(c+)", Heredoc: builder.Heredoc{Kind: "body", After: "nl", Strip: " "}},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(packtest.Build(t, b), want) {
		t.Error("the packs differ")
	}
}

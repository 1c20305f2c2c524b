// Package explain follows a text through a pack's dispatch table, trie and hash.
package explain

import (
	"fmt"
	"slices"

	"github.com/triepack/triepack/cmd/internal/cli"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan"
)

// Stage is the part of a pack that takes a step.
type Stage string

// The stages.
const (
	Dispatch Stage = "dispatch"
	Trie     Stage = "trie"
	Hash     Stage = "hash"
	// Choice weighs the alternatives.
	Choice Stage = "choice"
)

// Verdict is how an alternative fared. Other steps have none.
type Verdict string

// The verdicts.
const (
	Won     Verdict = "won"
	Lost    Verdict = "lost"
	Refused Verdict = "refused"
	NoMatch Verdict = "no match"
	Pruned  Verdict = "pruned"
)

// Step is one thing that happened. Its text is safe to print.
type Step struct {
	Stage   Stage
	Verdict Verdict
	Subject string
	Detail  string
	// Kind is set for a rule.
	Kind string
}

// Token is the operation that is accounted for once for each token.
const Token = "token"

// Account is the steps of one operation.
type Account struct {
	// Operation is Token, "lookup", "longest prefix" or "find".
	Operation string
	// Start is the offset in the text at which it began.
	Start  int
	Result string
	Steps  []Step
}

// Text accounts for each operation on text. A list has no rules and would make
// an error of most characters, so only its first token is explained.
func Text(pack *scan.Pack, t *section.Pack, text []byte) []Account {
	if t.Layered() {
		return layered(pack, t, text)
	}
	whole := []Account{lookup(t, text), longestPrefix(t, text)}
	if len(t.Lexer.Rules) == 0 && len(t.Lexer.KeyKinds) == 0 {
		return slices.Concat(whole, []Account{find(pack, t, text)}, tokens(t, text, 1))
	}
	return append(tokens(t, text, len(text)), whole...)
}

func keyName(t *section.Pack, id int) string {
	return fmt.Sprintf("key %d %s", id, show.Brief(t.Keys.Spelled.At(id)))
}

func lookup(t *section.Pack, text []byte) Account {
	account := Account{Operation: "lookup", Result: "not found", Steps: hashSteps(anatomy.ExplainLookup(&t.Dictionary, text))}
	if id, ok := t.Lookup(text); ok {
		account.Result = keyName(t, id)
	}
	return account
}

// hashSteps leaves out the result, which the account gives.
func hashSteps(facts []anatomy.Fact) []Step {
	var steps []Step
	for _, fact := range facts[:len(facts)-1] {
		steps = append(steps, Step{Stage: Hash, Subject: fact.Name, Detail: cli.Visible(fact.Value)})
	}
	return steps
}

// longestPrefix shows the hash's shortcut, and then the trie, which gives the
// same answer and shows where a text strays from the keys.
func longestPrefix(t *section.Pack, text []byte) Account {
	account := Account{Operation: "longest prefix", Result: "none", Steps: append(hashSteps(anatomy.ExplainLongest(&t.Dictionary, text)), trieSteps(t, text)...)}
	if hit, ok := t.Longest(text); ok {
		account.Result = keyName(t, hit.Key)
	}
	return account
}

// find tells, of every occurrence, what the two kinds of search make of it.
func find(pack *scan.Pack, t *section.Pack, text []byte) Account {
	const mostOccurrences = 200
	set := func(options ...scan.FindOption) map[scan.Match]bool {
		matches := map[scan.Match]bool{}
		for m := range pack.Find(text, options...) {
			matches[m] = true
		}
		return matches
	}
	plain, words := set(), set(scan.WholeWords)
	isWord := set(scan.WholeWords, scan.Overlapping)
	account := Account{Operation: "find", Result: fmt.Sprintf("%d found, %d with --words", len(plain), len(words))}
	for m := range pack.Find(text, scan.Overlapping) {
		if len(account.Steps) == mostOccurrences {
			account.Steps = append(account.Steps, Step{Stage: Choice, Subject: "and more", Detail: "see find --overlapping"})
			break
		}
		step := Step{Stage: Choice, Verdict: Won, Subject: keyName(t, m.Key), Detail: fmt.Sprintf("bytes %d-%d", m.Start, m.End)}
		if !plain[m] {
			step.Verdict, step.Detail = Lost, step.Detail+" overlap an earlier or longer match"
		}
		switch {
		case words[m]:
			step.Detail += "; found with --words"
		case !isWord[m]:
			step.Detail += "; not a whole word"
		case plain[m]:
			step.Detail += "; with --words it overlaps an earlier match"
		}
		account.Steps = append(account.Steps, step)
	}
	return account
}

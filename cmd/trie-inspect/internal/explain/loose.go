package explain

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/show"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan"
)

// Fold is the stage of loose matching.
const Fold Stage = "fold"

// mostSteps bounds each kind of step that a long text has many of.
const mostSteps = 200

// layered is Text for a pack that matches loosely or has allowed phrases.
func layered(pack *scan.Pack, t *section.Pack, text []byte) (accounts []Account) {
	folded, matches := text, find(pack, t, text)
	if t.Fold.Loose != nil {
		folding := foldText(t, text)
		accounts, folded = []Account{folding.account}, folding.folded
		matches.Steps = append(matches.Steps, folding.splitClusters(t)...)
	}
	whole := lookup(t.ForFolded(), folded)
	prefix := Account{Operation: "longest prefix", Result: "none", Steps: trieSteps(t.ForFolded(), folded)}
	if hit, ok := t.Longest(text); ok {
		prefix.Result = keyName(t, hit.Key)
	}
	if t.Allowed != nil {
		if id, ok := t.Allowed.Lookup(folded); ok {
			whole.Steps = append(whole.Steps, Step{Stage: Choice, Verdict: Refused, Subject: phraseName(t, id), Detail: "an allowed phrase is no key"})
		}
		matches.Steps = append(matches.Steps, shielded(t, text)...)
	}
	accounts = append(accounts, whole, prefix, matches)
	if t.Fold.Loose != nil {
		// The steps of a token would show the trie reading text that is not folded.
		return accounts
	}
	return append(accounts, tokens(t, text, 1)...)
}

// folding is how a text folds.
type folding struct {
	account Account
	folded  []byte
	// clusters has where each starts in folded, and then the end of folded.
	clusters []int
}

func foldText(t *section.Pack, text []byte) (f folding) {
	note := func(start, end int, becomes []byte) {
		detail := "is passed over"
		if len(becomes) > 0 {
			detail = "reads " + show.Brief(becomes)
		}
		if !bytes.Equal(text[start:end], becomes) && len(f.account.Steps) < mostSteps {
			subject := fmt.Sprintf("bytes %d-%d", start, end)
			f.account.Steps = append(f.account.Steps, Step{Stage: Fold, Subject: subject, Detail: spelledOut(text[start:end]) + " " + detail})
		}
	}
	clusters := t.Fold.Loose.Clusters(text)
	for end := 0; ; end = clusters.End {
		f.clusters = append(f.clusters, len(f.folded))
		folded, more := clusters.Next(f.folded)
		if !more {
			note(end, len(text), nil)
			break
		}
		note(end, clusters.Start, nil)
		note(clusters.Start, clusters.End, folded[len(f.folded):])
		f.folded = folded
	}
	f.account.Operation, f.account.Result = string(Fold), show.Quoted(f.folded)
	return f
}

// spelledOut quotes a few characters, with their code points unless they are ASCII.
// What loose matching is about is often hard to see.
func spelledOut(text []byte) string {
	const few = 6
	characters := []rune(string(text))
	characters = characters[:min(few, len(characters))]
	if !slices.ContainsFunc(characters, func(r rune) bool { return r > '~' }) {
		return show.Brief(text)
	}
	return show.Brief(text) + " (" + strings.Trim(fmt.Sprintf("%U", characters), "[]") + ")"
}

// splitClusters tells of the keys that are in the folded text, but start or end inside a cluster.
func (f *folding) splitClusters(t *section.Pack) (steps []Step) {
	for m := range scanner(t.ForFolded()).Find(f.folded, scan.Overlapping) {
		_, starts := slices.BinarySearch(f.clusters, m.Start)
		if _, ends := slices.BinarySearch(f.clusters, m.End); starts && ends {
			continue
		}
		detail := fmt.Sprintf("bytes %d-%d of the folded text would split a character, or part a letter from its marks", m.Start, m.End)
		if steps = append(steps, Step{Stage: Choice, Verdict: Refused, Subject: keyName(t, m.Key), Detail: detail}); len(steps) == mostSteps {
			break
		}
	}
	return steps
}

// shielded tells of each occurrence of a key that lies inside an allowed phrase.
func shielded(t *section.Pack, text []byte) (steps []Step) {
	unshielded, phrases := *t, *t.Allowed
	unshielded.Allowed, phrases.Fold = nil, t.Fold
	phrases.PrepareLayers()
	occurrences := slices.Collect(scanner(&phrases).Find(text, scan.Overlapping))
	var furthest scan.Match
	for m := range scanner(&unshielded).Find(text, scan.Overlapping) {
		for ; len(occurrences) > 0 && occurrences[0].Start <= m.Start; occurrences = occurrences[1:] {
			if occurrences[0].End > furthest.End {
				furthest = occurrences[0]
			}
		}
		if furthest.End < m.End {
			continue
		}
		detail := fmt.Sprintf("bytes %d-%d are shielded by the %s at bytes %d-%d", m.Start, m.End, phraseName(t, furthest.Key), furthest.Start, furthest.End)
		if steps = append(steps, Step{Stage: Choice, Verdict: Refused, Subject: keyName(t, m.Key), Detail: detail}); len(steps) == mostSteps {
			break
		}
	}
	return steps
}

func phraseName(t *section.Pack, id int) string {
	return "allowed phrase " + show.Brief(t.Allowed.Keys.Spelled.At(id))
}

// scanner searches with another view of tables that have passed validation.
func scanner(view *section.Pack) *scan.Pack { return (*scan.Pack)(handle.Open(handle.Seal(view))) }

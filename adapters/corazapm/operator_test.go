package corazapm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/corazawaf/coraza/v3"

	"github.com/triepack/triepack/adapters/corazapm"
)

func TestOperatorsAgreeWithCoraza(t *testing.T) {
	defer corazapm.Register(corazapm.Options{Prefix: prefix}).Close()
	files := fstest.MapFS{
		"mixed.data": {Data: []byte("# a\r\n  ab \r\n\r\nABA\nb #a\nÉa\n\tbb\xffa")},
		"empty.data": {Data: []byte("# nothing\n")},
	}
	pieces := []string{"a", "a", "b", "b", "A", "B", " ", "#", "é", "É", "\xff", "\ufffd", "\x00"}
	random := rand.New(rand.NewPCG(1, 2))
	for _, operator := range []string{
		"@pm a", "@pm ab ABA bab b", "@pm É aaaa aaaaab", "!@pm ab", "@pm ab  ba",
		"@pmFromFile mixed.data", "@pmf mixed.data", "@pmFromFile empty.data",
	} {
		for _, actions := range []string{"", ",capture"} {
			if strings.Contains(operator, "  ") && actions != "" {
				continue // Coraza captures the empty phrase.
			}
			rule := probeRule(operator, actions)
			config := coraza.NewWAFConfig().WithRootFS(files)
			own, ours := newWAF(t, config.WithDirectives(rule)), newWAF(t, config.WithDirectives(withPrefix(rule)))
			for range 500 {
				var value strings.Builder
				for range random.IntN(1 << random.IntN(7)) {
					value.WriteString(pieces[random.IntN(len(pieces))])
				}
				want, got := fmt.Sprint(probe(own, value.String())), fmt.Sprint(probe(ours, value.String()))
				if got != want {
					t.Errorf("%s on %q: got %q, want %q", rule, &value, got, want)
					break
				}
			}
		}
	}
}

func TestBadPhraseFilesAreNamed(t *testing.T) {
	defer corazapm.Register(corazapm.Options{Prefix: prefix}).Close()
	files := fstest.MapFS{"long.data": {Data: []byte(strings.Repeat("a", 70000))}}
	for _, name := range []string{"long.data", "absent.data"} {
		_, err := coraza.NewWAF(coraza.NewWAFConfig().WithRootFS(files).WithDirectives(withPrefix(probeRule("@pmFromFile "+name, ""))))
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

package corazapm_test

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/corazawaf/coraza/v3"
	"github.com/corazawaf/coraza/v3/experimental/plugins/plugintypes"
	"github.com/corazawaf/coraza/v3/types"
)

// prefix leaves Coraza's own operators in place, to compare with.
const prefix = "triepack_"

func withPrefix(rules string) string { return strings.ReplaceAll(rules, "@pm", "@"+prefix+"pm") }

func newWAF(t *testing.T, config coraza.WAFConfig) coraza.WAF {
	t.Helper()
	waf, err := coraza.NewWAF(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { waf.(io.Closer).Close() })
	return waf
}

// verdict describes all that a transaction decided. Coraza visits variables in no fixed order.
func verdict(tx types.Transaction) string {
	var lines []string
	for _, rule := range tx.MatchedRules() {
		for _, m := range rule.MatchedDatas() {
			lines = append(lines, fmt.Sprintf("rule %d: %s:%s %q %q", rule.Rule().ID(), m.Variable().Name(), m.Key(), m.Message(), m.Data()))
		}
	}
	slices.Sort(lines)
	if stop := tx.Interruption(); stop != nil {
		lines = append(lines, fmt.Sprintf("%s by rule %d", stop.Action, stop.RuleID))
	}
	return strings.Join(lines, "\n")
}

// probe runs rules on one header, and returns whether any matched, and TX:0 to TX:9.
func probe(waf coraza.WAF, value string) (matched bool, captures [10]string) {
	tx := waf.NewTransaction()
	defer tx.Close()
	tx.AddRequestHeader("Probe", value)
	tx.ProcessRequestHeaders()
	for i := range captures {
		captures[i] = strings.Join(tx.(plugintypes.TransactionState).Variables().TX().Get(strconv.Itoa(i)), ",")
	}
	return len(tx.MatchedRules()) > 0, captures
}

func probeRule(operator, actions string) string {
	return fmt.Sprintf(`SecRule REQUEST_HEADERS:Probe "%s" "id:1,phase:1,pass,log%s"`, operator, actions)
}

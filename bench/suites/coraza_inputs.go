package suites

import (
	"bytes"
	"io/fs"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing/fstest"

	coreruleset "github.com/corazawaf/coraza-coreruleset/v4"
	regression "github.com/corazawaf/coraza-coreruleset/v4/tests"
	"github.com/corazawaf/coraza/v3"
	"github.com/corazawaf/coraza/v3/experimental/plugins/plugintypes"

	"github.com/triepack/triepack/bench/internal/harness"
)

// corazaPrefix names our operators, so that Coraza's own stay at hand.
const corazaPrefix = "triepack_"

// corazaRuleSet returns the OWASP rules at their defaults, with prefix before each phrase operator.
func corazaRuleSet(c *harness.Case, prefix string) coraza.WAFConfig {
	names, err := fs.Glob(coreruleset.FS, "@owasp_crs/*")
	c.Check(err)
	files := fstest.MapFS{}
	for _, name := range append(names, "@coraza.conf-recommended", "@crs-setup.conf.example") {
		text, err := fs.ReadFile(coreruleset.FS, name)
		c.Check(err)
		if path.Ext(name) == ".conf" {
			text = bytes.ReplaceAll(text, []byte("@pm"), []byte("@"+prefix+"pm"))
		}
		files[name] = &fstest.MapFile{Data: text}
	}
	return coraza.NewWAFConfig().WithRootFS(files).WithDirectives(`
		Include @coraza.conf-recommended
		SecAuditEngine Off
		Include @crs-setup.conf.example
		Include @owasp_crs/*.conf`)
}

func corazaHeaderValues(c *harness.Case) (values []string) {
	field := regexp.MustCompile(`(?m)^ +(?:uri|[A-Z][A-Za-z-]+): ["']?(.+?)["']?$`)
	names, err := fs.Glob(regression.FS, "*/*.yaml")
	c.Check(err)
	for _, name := range names {
		text, err := fs.ReadFile(regression.FS, name)
		c.Check(err)
		for _, m := range field.FindAllSubmatch(text, -1) {
			values = append(values, string(m[1]))
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func corazaBodies(c *harness.Case) (bodies []string) {
	const size, each = 8 << 10, 16
	texts := [][]byte{c.Read(c.Path("prose.txt")), c.Read(c.Path("source.go")), dialectsJSONCorpus(c)}
	for i := range each {
		for _, text := range texts {
			bodies = append(bodies, string(text[i*(len(text)/each):][:size]))
		}
	}
	return bodies
}

// A corazaUse is a rule's operator, with a transaction that captures if the rule does.
type corazaUse struct {
	operator plugintypes.Operator
	tx       plugintypes.TransactionState
}

// corazaPhraseOperators returns the very operators that a firewall's rules hold. Coraza has no
// call for that, so this reads its private fields, and panics if a new version renames them.
func corazaPhraseOperators(waf coraza.WAF) (uses []corazaUse) {
	rules := reflect.ValueOf(waf).FieldByName("waf").Elem().FieldByName("Rules").FieldByName("rules")
	for i := range rules.Len() {
		for rule := rules.Index(i); rule.IsValid(); rule = rule.FieldByName("Chain").Elem() {
			params := rule.FieldByName("operator").Elem()
			if !params.IsValid() || !strings.Contains(params.FieldByName("Function").String(), "pm") {
				continue
			}
			tx := waf.NewTransaction()
			reflect.ValueOf(tx).Elem().FieldByName("Capture").SetBool(rule.FieldByName("Capture").Bool())
			operator := (*plugintypes.Operator)(params.FieldByName("Operator").Addr().UnsafePointer())
			uses = append(uses, corazaUse{*operator, tx.(plugintypes.TransactionState)})
		}
	}
	return uses
}

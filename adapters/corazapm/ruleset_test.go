package corazapm_test

import (
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	coreruleset "github.com/corazawaf/coraza-coreruleset/v4"
	"github.com/corazawaf/coraza/v3"

	"github.com/triepack/triepack/adapters/corazapm"
)

const ruleSetDirectives = `
Include @coraza.conf-recommended
SecAuditEngine Off
SecAction "id:900000,phase:1,pass,nolog,setvar:tx.blocking_paranoia_level=4"
Include @crs-setup.conf.example
Include @owasp_crs/*.conf
`

var phraseRule = regexp.MustCompile(`(?m)^\s*SecRule \S+ "!?(@pm[^"]*)"`)

// ruleSet returns the OWASP rules with our operators, and the phrases of each use of them.
func ruleSet(t *testing.T) (rewritten fstest.MapFS, phrases map[string][]string) {
	rewritten, phrases = fstest.MapFS{}, map[string][]string{}
	read := func(name string) string {
		text, err := fs.ReadFile(coreruleset.FS, name)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	names, err := fs.Glob(coreruleset.FS, "@owasp_crs/*")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range append(names, "@coraza.conf-recommended", "@crs-setup.conf.example") {
		text := read(name)
		if path.Ext(name) == ".conf" {
			for _, use := range phraseRule.FindAllStringSubmatch(text, -1) {
				if file, ok := strings.CutPrefix(use[1], "@pmFromFile "); ok {
					phrases["@pmFromFile @owasp_crs/"+file] = listed(read("@owasp_crs/" + file))
				} else {
					phrases[use[1]] = strings.Fields(use[1])[1:]
				}
			}
			text = withPrefix(text)
		}
		rewritten[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if len(phrases) < 20 {
		t.Fatalf("only %d uses of the operators were found", len(phrases))
	}
	return rewritten, phrases
}

func listed(text string) (phrases []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			phrases = append(phrases, line)
		}
	}
	return phrases
}

// Each use of an operator is tried alone, since a rule of the set shows only TX:0.
func TestEveryPhraseIsCapturedAlike(t *testing.T) {
	defer corazapm.Register(corazapm.Options{Prefix: prefix}).Close()
	files, phrases := ruleSet(t)
	for operator, list := range phrases {
		config, rule := coraza.NewWAFConfig().WithRootFS(files), probeRule(operator, ",capture")
		own, ours := newWAF(t, config.WithDirectives(rule)), newWAF(t, config.WithDirectives(withPrefix(rule)))
		for i, phrase := range list {
			if matched, _ := probe(ours, "x"+phrase+"x"); !matched {
				t.Errorf("%s misses %q", operator, phrase)
			}
			run := strings.Join(list[i:min(i+12, len(list))], "")
			for _, value := range []string{phrase, strings.ToUpper(phrase), phrase[1:], phrase[:len(phrase)-1], run} {
				wantMatch, want := probe(own, value)
				if match, got := probe(ours, value); match != wantMatch || got != want {
					t.Errorf("%s on %q: got %v %q, want %v %q", operator, value, match, got, wantMatch, want)
				}
			}
		}
	}
}

// exchange hands a request and a response to a firewall, with text in the part that the rules
// for its list inspect.
func exchange(t *testing.T, waf coraza.WAF, operator, text string) string {
	uri, agent, body := "/search", "Mozilla/5.0", "<p>Hello</p>"
	switch {
	case strings.Contains(operator, "-errors") || strings.Contains(operator, "web-shells"):
		body = "<p>" + text + "</p>"
	case strings.Contains(operator, "agents") || strings.Contains(operator, "Android"):
		agent = text
	case strings.Contains(operator, "restricted-files") || strings.Contains(operator, "artifacts"):
		uri = "/" + url.PathEscape(text)
	default:
		uri += "?q=" + url.QueryEscape(text)
	}
	tx := waf.NewTransaction()
	defer tx.Close()
	tx.ProcessURI(uri, "GET", "HTTP/1.1")
	tx.AddRequestHeader("Host", "shop.example")
	tx.AddRequestHeader("User-Agent", agent)
	if strings.Contains(operator, "upload") {
		tx.AddRequestHeader("X-Filename", text)
	}
	tx.ProcessRequestHeaders()
	if _, err := tx.ProcessRequestBody(); err != nil {
		t.Fatal(err)
	}
	tx.AddResponseHeader("Content-Type", "text/html")
	tx.ProcessResponseHeaders(200, "HTTP/1.1")
	if _, _, err := tx.WriteResponseBody([]byte(body)); err != nil {
		t.Fatal(err)
	}
	if _, err := tx.ProcessResponseBody(); err != nil {
		t.Fatal(err)
	}
	return verdict(tx)
}

func TestRuleSetGivesTheSameVerdicts(t *testing.T) {
	defer corazapm.Register(corazapm.Options{Prefix: prefix}).Close()
	files, phrases := ruleSet(t)
	config := coraza.NewWAFConfig().WithDirectives(ruleSetDirectives)
	own, ours := newWAF(t, config.WithRootFS(coreruleset.FS)), newWAF(t, config.WithRootFS(files))
	stride := 1
	if testing.Short() {
		stride = 40
	}
	for operator, list := range phrases {
		noticed := false
		for i := 0; i < len(list); i += stride {
			var verdicts [2]string
			for j, text := range []string{list[i], list[i][:len(list[i])-1]} {
				verdicts[j] = exchange(t, ours, operator, text)
				if want := exchange(t, own, operator, text); verdicts[j] != want {
					t.Errorf("%s on %q: got\n%s\nwant\n%s", operator, text, verdicts[j], want)
				}
			}
			noticed = noticed || verdicts[0] != verdicts[1]
		}
		if !noticed && stride == 1 && strings.HasPrefix(operator, "@pmFromFile") {
			t.Errorf("%s: no phrase changed a verdict, so the requests don't reach that rule", operator)
		}
	}
}

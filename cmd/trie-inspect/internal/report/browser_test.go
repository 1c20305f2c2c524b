package report

import (
	"context"
	"encoding/json"
	"errors"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// seen is what testdata/probe.html writes down.
type seen struct {
	Title                 string
	GridColumns, GridRows int
	Panels                []string
	MapColours, HashBars  int
	LeavesAtFirst, Leaves int
	Branches              []string
	Foreign               int
	Overflows             bool
}

func findChromium(t *testing.T) string {
	path, err := exec.LookPath("chromium")
	switch required := os.Getenv("TRIEPACK_REQUIRE_CHROMIUM") != ""; {
	case required && err != nil:
		t.Fatal(err)
	case !required && (err != nil || testing.Short()):
		t.Skip("needs chromium on PATH, and a run that is not short")
	}
	return path
}

func browse(t *testing.T, chromium string, report []byte) (result seen) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/":
			http.ServeFile(w, r, "testdata/probe.html")
		case "/report.html":
			_, _ = w.Write(report)
		case "/favicon.ico": // The probe's.
		default:
			t.Errorf("the page asked for %s", r.URL)
		}
	}))
	defer server.Close()

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--user-data-dir=" + t.TempDir(), "--dump-dom", server.URL,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium will not start as root otherwise.
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var log strings.Builder
	cmd := exec.CommandContext(ctx, chromium, args...)
	cmd.Stderr = &log
	dom, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	_, text, _ := strings.Cut(string(dom), `<pre id="seen">`)
	text, _, _ = strings.Cut(text, "</pre>")
	if err := json.Unmarshal([]byte(html.UnescapeString(text)), &result); err != nil {
		t.Fatalf("%v in %s", err, dom)
	}
	return result
}

func TestInABrowser(t *testing.T) {
	chromium := findChromium(t)
	const markup = `<img src=x onerror=alert(1)></code>&amp;`
	source, err := dialects.Source("go")
	if err != nil {
		t.Fatal(err)
	}
	b := builder.New(builder.Options{})
	if err := errors.Join(b.AddDialectSource("go.toml", source), b.AddValue("@"+markup, "keyword")); err != nil {
		t.Fatal(err)
	}
	p := open(t, packtest.Build(t, b))
	got := browse(t, chromium, render(t, markup, p))

	for claim, holds := range map[string]bool{
		"the title stays text":               got.Title == markup,
		"a key stays text":                   slices.Contains(got.Branches, "@"+strings.ReplaceAll(markup, " ", "␣")),
		"nothing runs or loads":              got.Foreign == 0,
		"the grid is 16 by 16":               got.GridColumns == 16 && got.GridRows == 16,
		"a click shows that byte alone":      len(got.Panels) == 1 && strings.Contains(got.Panels[0], "0x3c") && strings.Contains(got.Panels[0], "literals by trie"),
		"the sections differ in colour":      got.MapColours >= 6,
		"the hash is drawn":                  got.HashBars > 0,
		"branches open to show every key":    got.LeavesAtFirst < got.Leaves && got.Leaves == p.Keys.Len(),
		"the page fits a screen and a phone": !got.Overflows,
	} {
		if !holds {
			t.Errorf("not true: %s", claim)
		}
	}
	if t.Failed() {
		t.Logf("%+v", got)
	}
}

package scan_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// A look-up costs a few nanoseconds, and a token little more, so a call that
// the compiler stops inlining is a large loss that no other test would see.
func TestHotPathsAreInlinedIntoCallers(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	listing, err := exec.Command("go", "build", "-gcflags=-S", "./testdata/caller").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, listing)
	}
	// Each function of the caller may call only what lies off the hot path, or serves a whole batch.
	for function, allowed := range map[string]string{
		"Lookup":       `hash\.\(\*\w+\)\.(find|[lL]ookup\w)`,
		"LookupString": `hash\.\(\*\w+\)\.(find|[lL]ookup\w)`,
		"Tokens":       `\.(startTokens|Next|Release)\(`,
		"Find":         `\.(startFind|next|release)\(`,
		"FindString":   `\.(startFind|next|release)\(`,
	} {
		body := regexp.MustCompile(`(?m)^\S+/caller\.` + function + ` STEXT.*\n(\t.*\n)+`).Find(listing)
		expected := 0
		for _, call := range regexp.MustCompile(`\tCALL\t(.*)`).FindAllSubmatch(body, -1) {
			switch callee := string(call[1]); {
			case regexp.MustCompile(allowed).MatchString(callee):
				expected++
			case !strings.HasPrefix(callee, "runtime.") || callee == "runtime.newobject(SB)":
				t.Errorf("%s calls %s", function, callee)
			}
		}
		if expected == 0 {
			t.Errorf("the listing shows no call from %s that matches %s", function, allowed)
		}
	}
}

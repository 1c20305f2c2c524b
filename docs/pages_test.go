// Package docs_test runs the manual's examples, and follows its links.
package docs_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var installed = flag.String("commands", "", "run the examples with the commands in this `folder`, and build none")

func pages(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("*.md")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	return append(paths, "../README.md", "../CONTRIBUTING.md")
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

var fence = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")

// blocks returns a page's code blocks in one language.
func blocks(t *testing.T, page, language string) (found []string) {
	t.Helper()
	for _, block := range fence.FindAllStringSubmatch(read(t, page), -1) {
		if block[1] == language {
			found = append(found, block[2])
		}
	}
	return found
}

// shell runs commands as a reader of the manual would.
type shell struct{ bin string }

func newShell(t *testing.T) shell {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("needs sh, and builds the commands")
	}
	if *installed != "" {
		return shell{*installed}
	}
	s := shell{t.TempDir()}
	s.run(t, "..", "go install ./cmd/...")
	return s
}

// run returns a command's standard output. Status 1 is a verdict, such as "not found", and no failure.
func (s shell) run(t *testing.T, dir, command string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOBIN="+s.bin, "PATH="+s.bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	var problems strings.Builder
	cmd.Stderr = &problems
	output, err := cmd.Output()
	if err != nil && (cmd.ProcessState.ExitCode() != 1 || strings.HasPrefix(command, "go ")) {
		t.Fatalf("%s: %v\n%s", command, err, &problems)
	}
	return string(output)
}

var namedFile = regexp.MustCompile("(?s)`(\\w+\\.\\w+)`[^`\n]*:\n\n```\\w*\n(.*?)```")

// replay runs a page's console blocks in one folder, beside the files that the page shows
// just after their names. A line of "..." stands for any lines.
func (s shell) replay(t *testing.T, page, dir string) {
	t.Helper()
	for _, file := range namedFile.FindAllStringSubmatch(read(t, page), -1) {
		if err := os.WriteFile(filepath.Join(dir, file[1]), []byte(file[2]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, shown := range blocks(t, page, "console") {
		var got string
		for line := range strings.Lines(shown) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				got += line + s.run(t, dir, command)
			}
		}
		pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), "\n\\.\\.\\.\n", "\n(.*\n)*")
		if !regexp.MustCompile("^" + pattern + "$").MatchString(got) {
			t.Errorf("the commands gave\n%s\nbut %s shows\n%s", got, page, shown)
		}
	}
}

func TestExamples(t *testing.T) {
	sh := newShell(t)
	for _, page := range pages(t) {
		t.Run("console/"+filepath.Base(page), func(t *testing.T) { sh.replay(t, page, t.TempDir()) })
	}

	const readme = "../README.md"
	t.Run("first command", func(t *testing.T) {
		first, _, _ := strings.Cut(blocks(t, readme, "sh")[0], "\n")
		if got := sh.run(t, "..", first); !regexp.MustCompile(`server\.go:\d+:1: keyword "package"`).MatchString(got) {
			t.Errorf("%s printed %.300q", first, got)
		}
	})
	t.Run("program", func(t *testing.T) {
		dir := t.TempDir()
		sh.replay(t, readme, dir)
		program := filepath.Join(dir, "example")
		if err := os.WriteFile(program+".go", []byte(blocks(t, readme, "go")[0]), 0o600); err != nil {
			t.Fatal(err)
		}
		sh.run(t, "..", fmt.Sprintf("go build -o '%s' '%[1]s.go'", program))
		if got, want := sh.run(t, dir, "./example"), blocks(t, readme, "text")[0]; got != want {
			t.Errorf("the program printed\n%s\nbut the README shows\n%s", got, want)
		}
	})
}

func TestGoFragmentsComeFromExamples(t *testing.T) {
	words := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	check := func(page string, fragments []string, sources ...string) {
		if len(fragments) == 0 {
			t.Errorf("%s shows no Go code", page)
		}
		var code strings.Builder
		for _, source := range sources {
			code.WriteString(read(t, source))
		}
		examples := words(code.String())
		for _, fragment := range fragments {
			if !strings.Contains(examples, words(fragment)) {
				t.Errorf("%s shows code that is not in %v:\n%s", page, sources, fragment)
			}
		}
	}
	recipes := []string{"example_test.go", "../adapters/chromalexer/example_test.go"}
	check("recipes.md", blocks(t, "recipes.md", "go"), recipes...)
	check("README.md", blocks(t, "../README.md", "go")[1:], recipes...)
	check("reload.md", blocks(t, "reload.md", "go"), "httpfilter/main.go", "httpfilter/filter.go", "../loader/pull/example_test.go")
}

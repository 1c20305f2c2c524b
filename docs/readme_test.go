// Package docs_test runs the README's examples.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// shell runs commands as a reader of the README would.
type shell struct {
	t   *testing.T
	bin string
}

func (s shell) run(dir, command string) string {
	s.t.Helper()
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOBIN="+s.bin, "PATH="+s.bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	var problems strings.Builder
	cmd.Stderr = &problems
	output, err := cmd.Output()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s", command, err, &problems)
	}
	return string(output)
}

func TestTheREADMEsExamplesWork(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("needs sh, and builds three programs")
	}
	readme, err := os.ReadFile("../README.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(readme), -1) {
		blocks[block[1]] += block[2]
	}
	sh, work := shell{t, t.TempDir()}, t.TempDir()

	var printed string
	for command := range strings.Lines(blocks["sh"]) {
		if !strings.HasPrefix(command, "go test") {
			printed += sh.run("..", command)
		}
	}
	if !regexp.MustCompile(`server\.go:\d+:1: keyword "?package`).MatchString(printed) {
		t.Errorf("the first command printed %.300q", printed)
	}

	var session string
	for line := range strings.Lines(blocks["console"]) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			session += line + sh.run(work, command)
		}
	}
	if session != blocks["console"] {
		t.Errorf("the commands gave\n%s\nbut the README shows\n%s", session, blocks["console"])
	}

	program := filepath.Join(work, "example")
	if err := os.WriteFile(program+".go", []byte(blocks["go"]), 0o600); err != nil {
		t.Fatal(err)
	}
	sh.run("..", "go build -o '"+program+"' '"+program+".go'")
	if got := sh.run(work, "./example"); got != blocks["text"] {
		t.Errorf("the program printed\n%s\nbut the README shows\n%s", got, blocks["text"])
	}
}

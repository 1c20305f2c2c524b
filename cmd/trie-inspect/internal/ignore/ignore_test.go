package ignore

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

// enterEmptyHome moves to a new directory that no settings of the user reach.
func enterEmptyHome(t *testing.T) (home string) {
	home = t.TempDir()
	for _, name := range []string{"HOME", "USERPROFILE"} {
		t.Setenv(name, home)
	}
	t.Setenv("XDG_CONFIG_HOME", "")
	t.Setenv("RIPGREP_CONFIG_PATH", "")
	t.Chdir(home)
	return home
}

func write(t rapid.TB, files map[string]string) {
	for path, content := range files {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func walk(t rapid.TB, options Options, root string) (files []string, warnings string) {
	filter, err := New(options)
	if err != nil {
		t.Fatal(err)
	}
	for source := range input.Walk([]string{root}, filter) {
		if source.Warning != nil {
			warnings += source.Warning.Error()
		} else {
			files = append(files, filepath.ToSlash(source.Name))
		}
	}
	return files, warnings
}

func compareWithRipgrep(t rapid.TB, options Options, root string) {
	args := []string{"--files", "--sort=path", "--null", "--path-separator=/", root}
	if options.Hidden {
		args = append(args, "--hidden")
	}
	if options.NoIgnore {
		args = append(args, "--no-ignore")
	}
	for _, glob := range options.Globs {
		args = append(args, "--glob="+glob)
	}
	listed, _ := exec.Command("rg", args...).Output() // It fails when it lists nothing.
	want := strings.FieldsFunc(string(listed), func(r rune) bool { return r == 0 })
	if got, _ := walk(t, options, root); !slices.Equal(got, want) {
		t.Fatalf("rg %q:\n got %q\nwant %q", args, got, want)
	}
}

func needRipgrep(t *testing.T) {
	if _, err := exec.LookPath("rg"); err != nil {
		t.Skip("needs ripgrep")
	}
}

func drawRule(t *rapid.T) string {
	part := rapid.SampledFrom([]string{
		"a", "a", "b", "b", "*", "*", "**", "**", "*.go", "x.go", "?", "[ab]", "[!a]", "[a-c].go", "{a,x.go}", "*.{go,md}",
		".*", ".h", "a*", "a**", `\#c`, `s\ `, "#c", `\!n`,
	})
	return rapid.SampledFrom([]string{"", "", "", "!", "/", "!/"}).Draw(t, "start") +
		strings.Join(rapid.SliceOfN(part, 1, 3).Draw(t, "parts"), "/") +
		rapid.SampledFrom([]string{"", "", "", "/", " ", "\r"}).Draw(t, "end")
}

func TestRandomTreesAreWalkedAsRipgrepWalksThem(t *testing.T) {
	needRipgrep(t)
	enterEmptyHome(t)
	directories := []string{"t", "t/a", "t/b", "t/a/a", "t/a/b", "t/a/b/a", "t/.h"}
	for _, directory := range directories {
		for _, name := range []string{"x.go", "c.go", "a.md", "c", ".e", "#c", "!n"} {
			write(t, map[string]string{directory + "/" + name: ""})
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		names := []string{".gitignore", ".gitignore", ".gitignore", ".ignore", ".rgignore", ".git/info/exclude"}
		files := map[string]string{}
		if rapid.IntRange(0, 4).Draw(t, "no repository") < 4 {
			files["t/.git/HEAD"] = ""
		}
		for range rapid.IntRange(1, 4).Draw(t, "ignore files") {
			path := rapid.SampledFrom(directories).Draw(t, "directory") + "/" + rapid.SampledFrom(names).Draw(t, "name")
			files[path] = strings.Join(rapid.SliceOfN(rapid.Custom(drawRule), 1, 4).Draw(t, "rules"), "\n")
		}
		write(t, files)
		defer func() {
			for path := range files {
				if repository, _, ok := strings.Cut(path, "/.git/"); ok {
					path = repository + "/.git"
				}
				os.RemoveAll(path)
			}
		}()
		globs := rapid.SampledFrom([]string{"*.go", "!*.go", "!a", "!b/", "t/a/**", "**/b/*", "*", "/t/c", ".e", "!t/a/b"})
		compareWithRipgrep(t, Options{
			Hidden:   rapid.Bool().Draw(t, "hidden"),
			NoIgnore: rapid.IntRange(0, 9).Draw(t, "no ignore") == 9,
			Globs:    rapid.SliceOfN(globs, 0, rapid.SampledFrom([]int{0, 0, 2}).Draw(t, "most globs")).Draw(t, "globs"),
		}, rapid.SampledFrom([]string{"t", "./t", "t/"}).Draw(t, "root"))
	})
}

func TestRulesFromOutsideTheTree(t *testing.T) {
	home := enterEmptyHome(t)
	files := map[string]string{
		".config/git/ignore": "global\n", "other-global": "c\n", ".ignore": "above\n",
		"r/.git/info/exclude": "excluded\n", "r/.gitignore": "*.log\n",
		"r/.git/worktrees/w/commondir": "../..\n",
		"w/.git":                       "gitdir: " + filepath.Join(home, "r/.git/worktrees/w") + "\n",
	}
	for _, directory := range []string{"r/sub", "w", "plain"} {
		for _, name := range []string{"above", "c", "excluded", "global", "x.log"} {
			files[directory+"/"+name] = ""
		}
	}
	write(t, files)
	check := func(root string, names ...string) {
		t.Helper()
		for i, name := range names {
			names[i] = root + "/" + name
		}
		if got, warnings := walk(t, Options{}, root); !slices.Equal(got, names) || warnings != "" {
			t.Errorf("got %q, %q; want %q", got, warnings, names)
		}
		if _, err := exec.LookPath("rg"); err == nil {
			compareWithRipgrep(t, Options{}, root)
		}
	}
	check("r/sub", "c")
	check("w", "c", "x.log")
	check("plain", "c", "excluded", "global", "x.log")
	write(t, map[string]string{".gitconfig": "[core]\n\texcludesFile = ~/other-global\n"})
	check("r/sub", "global")
}

// Git reads these so. Ripgrep 13 misses both rules.
func TestAnAnchoredRuleAboveTheTreeAndAByteOrderMark(t *testing.T) {
	enterEmptyHome(t)
	write(t, map[string]string{".ignore": "\ufeffa\r\n/sub/deep/b\r\n", "sub/a": "", "sub/deep/b": "", "sub/deep/c": ""})
	t.Chdir("sub")
	if got, _ := walk(t, Options{}, "."); !slices.Equal(got, []string{"./deep/c"}) {
		t.Errorf("got %q", got)
	}
}

func TestAWildcardStandsForAByte(t *testing.T) {
	enterEmptyHome(t)
	// This letter has no decomposed form, which some file systems would store.
	write(t, map[string]string{"t/.ignore": "?\n??.md\nß*.go\n", "t/a": "", "t/ß": "", "t/ß.md": "", "t/ß1.go": ""})
	if got, _ := walk(t, Options{}, "t"); !slices.Equal(got, []string{"t/ß"}) {
		t.Errorf("got %q", got)
	}
	needRipgrep(t)
	compareWithRipgrep(t, Options{}, "t")
}

func TestABadRuleIsReportedAndTheOthersHold(t *testing.T) {
	enterEmptyHome(t)
	write(t, map[string]string{"t/.ignore": "a\n[b\nc\n", "t/a": "", "t/b": "", "t/c": ""})
	got, warnings := walk(t, Options{}, "t")
	if !slices.Equal(got, []string{"t/b"}) || warnings != `t/.ignore:2: "[b" is not a valid glob` {
		t.Errorf("got %q, %q", got, warnings)
	}
}

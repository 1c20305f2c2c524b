package ignore

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// maxFileBytes keeps a stray file of that name from taking all memory.
const maxFileBytes = 64 << 20

// readText returns "" for a file that is missing, or that is no regular file
// and so might never end.
func readText(path string) (string, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR), err == nil && !info.Mode().IsRegular():
		return "", nil
	case err != nil:
		return "", err
	case info.Size() > maxFileBytes:
		return "", fmt.Errorf("%s: past the limit of %d MiB for an ignore file", path, maxFileBytes>>20)
	}
	data, err := os.ReadFile(path)
	return string(data), err
}

func readRules(path string) (rules, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	return parseRules(path, text)
}

// excludeFile returns the path of a repository's info/exclude. In a worktree or
// a submodule, .git is a file that says where the repository is.
func excludeFile(git string) string {
	follow := func(from, file, prefix string) string {
		text, _ := readText(file) // If it can't be read, neither can git use it.
		switch target, ok := strings.CutPrefix(strings.TrimSpace(text), prefix); {
		case !ok || target == "":
			return git
		case filepath.IsAbs(target):
			return target
		default:
			return filepath.Join(from, target)
		}
	}
	git = follow(filepath.Dir(git), git, "gitdir: ")
	git = follow(git, filepath.Join(git, "commondir"), "")
	return filepath.Join(git, "info", "exclude")
}

// globalRules reads the file that git's core.excludesFile names, or its default.
func globalRules() (rules, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return nil, nil //nolint:nilerr // Without a home there are no such rules.
	}
	settings := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git")
	path := cmp.Or(
		excludesSetting(filepath.Join(home, ".gitconfig")),
		excludesSetting(filepath.Join(settings, "config")),
		filepath.Join(settings, "ignore"))
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		path = filepath.Join(home, rest)
	}
	return readRules(path)
}

// excludesSetting looks for that one line, as ripgrep does, and follows no includes.
func excludesSetting(config string) (path string) {
	text, _ := readText(config) // If it can't be read, neither can git use it.
	for line := range strings.Lines(text) {
		if name, value, ok := strings.Cut(line, "="); ok && strings.EqualFold(strings.TrimSpace(name), "excludesfile") {
			path = strings.Trim(strings.TrimSpace(value), `"`)
		}
	}
	return path
}

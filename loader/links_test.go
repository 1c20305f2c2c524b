package loader_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestLoadingAndScanningLinkLittle(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	const module = "github.com/triepack/triepack/"
	allowed := []string{
		module, "github.com/cespare/xxhash/", "github.com/edsrzf/mmap-go", "github.com/fsnotify/fsnotify", "golang.org/x/sys/",
	}
	barred := []string{"regexp", "flag", "testing", "net", module + "builder", module + "cmd", module + "cmd/internal/cli"}
	listing, err := exec.Command("go", "list", "-deps", module+"loader", module+"scan", module+"dialects").Output()
	must(t, err)
	linked := strings.Fields(string(listing))
	if !slices.Contains(linked, module+"validate") {
		t.Fatalf("the listing lacks the validator: %q", linked)
	}
	for _, path := range linked {
		startsWith := func(prefix string) bool { return strings.HasPrefix(path, prefix) }
		root, _, _ := strings.Cut(path, "/")
		standard := !strings.Contains(root, ".")
		if slices.ContainsFunc(barred, startsWith) || (!standard && !slices.ContainsFunc(allowed, startsWith)) {
			t.Errorf("a program that only loads and scans links %s", path)
		}
	}
}

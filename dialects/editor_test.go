package dialects_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

// relex paints the lines that an edit has changed, and returns the new checkpoints. The edit put
// added bytes in the place of removed ones, at the offset at. For a new text, old is one zero Checkpoint.
func relex(t *scan.LineTokenizer, text []byte, old []scan.Checkpoint, at, removed, added int,
	paint func([]scan.Token),
) ([]scan.Checkpoint, error) {
	kept := 1
	for kept < len(old) && old[kept].Offset+old[kept].Lookahead <= at {
		kept++
	}
	if err := t.Resume(text, old[kept-1]); err != nil {
		return nil, err
	}
	lines, shift := slices.Clone(old[:kept]), added-removed
	byOffset := func(c scan.Checkpoint, offset int) int { return c.Offset - offset }
	for {
		tokens, more := t.AppendLine(nil)
		paint(tokens)
		if !more {
			return lines, nil
		}
		now := t.Checkpoint()
		i, found := slices.BinarySearchFunc(old, now.Offset-shift, byOffset)
		if !found || now.Offset < at+added || old[i].State != now.State || old[i].Column != now.Column {
			lines = append(lines, now)
			continue
		}
		for _, c := range old[i:] { // The rest has only moved.
			c.Offset, c.Line = c.Offset+shift, c.Line+now.Line-old[i].Line
			c.Lookahead = max(c.Lookahead, now.Offset+now.Lookahead-c.Offset)
			lines = append(lines, c)
		}
		return lines, nil
	}
}

func TestTheManualShowsTheEditorThatIsTested(t *testing.T) {
	source, err := os.ReadFile("editor_test.go")
	shown := inManual(t, "(?s)```go\n(// relex.*?)```")
	if err != nil || !strings.Contains(strings.ReplaceAll(string(source), "\r\n", "\n"), shown) {
		t.Errorf("the manual's relex is not the one in this file (%v)", err)
	}
}

func TestTheManualsEditorAgreesWithAFreshRun(t *testing.T) {
	const before = "if a:\n  b = (1,\n 2)\n  c = `'''x\ny'''\n# d\ne\nf\n"
	for _, name := range []string{"python", "javascript"} {
		tokenizer := packtest.Open(t, packOf(t, name), cpu.Portable).NewLineTokenizer(nil)
		run := func(text string, old []scan.Checkpoint, at, removed, added int) (lines []scan.Checkpoint, painted int) {
			lines, err := relex(tokenizer, []byte(text), old, at, removed, added, func([]scan.Token) { painted++ })
			if err != nil {
				t.Fatal(err)
			}
			return lines, painted
		}
		sameButForLookahead := func(got, want scan.Checkpoint) bool {
			return got.Offset == want.Offset && got.Position == want.Position && got.State == want.State && got.Lookahead >= want.Lookahead
		}
		old, _ := run(before, make([]scan.Checkpoint, 1), 0, 0, len(before))
		for at := range len(before) {
			for _, insert := range []string{"", "x", " ", "\n", "(", "'''", "`"} {
				after := before[:at] + insert + before[at+1:]
				got, _ := run(after, old, at, 1, len(insert))
				if want, _ := run(after, make([]scan.Checkpoint, 1), 0, 0, len(after)); !slices.EqualFunc(got, want, sameButForLookahead) {
					t.Fatalf("%s %q:\ngot  %+v\nwant %+v", name, after, got, want)
				}
			}
		}
		if _, painted := run("if z"+before[4:], old, 3, 1, 1); painted != 1 {
			t.Errorf("%s: a new name repaints %d lines, want 1", name, painted)
		}
	}
}

package cpu_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/triepack/triepack/internal/sys/cpu"
)

func TestTheVariableForcesAKernelOrSaysWhyNot(t *testing.T) {
	available := cpu.Available()
	for kernel := cpu.Portable; kernel <= cpu.NEON; kernel++ {
		t.Setenv(cpu.Variable, kernel.String())
		got, err := cpu.Select()
		if slices.Contains(available, kernel) {
			if got != kernel || err != nil {
				t.Errorf("forcing %v gave %v, %v", kernel, got, err)
			}
		} else if err == nil || !strings.Contains(err.Error(), "lacks") {
			t.Errorf("forcing the absent %v gave %v, %v", kernel, got, err)
		}
	}
	t.Setenv(cpu.Variable, "mmx")
	if _, err := cpu.Select(); err == nil || !strings.Contains(err.Error(), "no such kernel") {
		t.Errorf("forcing mmx gave %v", err)
	}
	t.Setenv(cpu.Variable, "")
	if got, err := cpu.Select(); got != slices.Max(available) || err != nil {
		t.Errorf("by default: %v, %v; want the best of %v", got, err, available)
	}
}

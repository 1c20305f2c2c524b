package packtest

import (
	"runtime/debug"
	"slices"
	"testing"
)

// Allocations returns the allocations of a warm call of operation. It skips the test
// under the race detector, which makes a sync.Pool drop its items at random.
func Allocations(t *testing.T, operation func()) float64 {
	t.Helper()
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("pools allocate under the race detector")
	}
	return testing.AllocsPerRun(20, operation)
}

package main

import (
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/triepack/triepack/bench/internal/native"
)

var cpuModel = regexp.MustCompile(`(?m)^model name\s*: (.*)$`)

// describeMachine names the hardware, and the versions of all that is measured.
func describeMachine() string {
	machine := runtime.GOOS + "/" + runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if model := cpuModel.FindSubmatch(info); model != nil {
			machine += ", " + string(model[1])
		}
	}
	lines := []string{"machine: " + machine, "tools: " + strings.Join(append(native.Versions(), runtime.Version()), ", ")}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Replace == nil {
				lines = append(lines, "module: "+module.Path+" "+module.Version)
			}
		}
	}
	return strings.Join(lines, "\n")
}

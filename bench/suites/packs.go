package suites

import (
	"os"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/loader"
)

// buildList returns the pack of some keys.
func buildList(c *harness.Case, options builder.Options, keys [][]byte) []byte {
	b := builder.New(options)
	for _, key := range keys {
		c.Check(b.Add(string(key)))
	}
	data, err := b.Build()
	c.Check(err)
	return data
}

// openPack opens a pack on one of cpu.Available's kernels, until the case ends.
func openPack(c *harness.Case, data []byte, kernel cpu.Kernel) *loader.Pack {
	forced := os.Getenv(cpu.Variable)
	c.Check(os.Setenv(cpu.Variable, kernel.String()))
	pack, err := loader.FromBytes(data)
	c.Check(os.Setenv(cpu.Variable, forced))
	c.Check(err)
	c.Cleanup(pack.Close)
	return pack
}

// bestKernel is the kernel that users get on this CPU.
func bestKernel() cpu.Kernel {
	available := cpu.Available()
	return available[len(available)-1]
}

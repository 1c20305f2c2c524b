//go:build unix && !aix && !linux

package mapping

func preferHugePages([]byte) {}

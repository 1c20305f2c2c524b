//go:build unix

package pull

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAFullDiskLeavesTheLastGoodPack(t *testing.T) {
	s, small, large := newSite(t), packOf(t, "small", 1), packOf(t, "large", 2<<20)
	p := s.puller(Options{})
	s.publish(packName, small)
	s.wantPull(p, true, small)
	s.publish(packName, large)

	// A limit on the size of files fails a write midway, as a full disk does.
	var limit unix.Rlimit
	must(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &limit))
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	_, err := p.Pull(t.Context())
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &limit))
	if !errors.Is(err, unix.EFBIG) || !strings.Contains(err.Error(), "write "+s.path) {
		t.Errorf("got %v", err)
	}
	s.wantFile(small)
	s.wantPull(p, true, large)
}

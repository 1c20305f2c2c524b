package loader_test

import (
	"encoding/binary"
	"errors"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/validate"
)

// Run it on such a host with: GOARCH=s390x go test -exec qemu-s390x -run BigEndian ./loader
func TestOnlyBigEndianHostsAreRefused(t *testing.T) {
	var want error
	if binary.NativeEndian.Uint16([]byte{0, 1}) == 1 {
		want = section.ErrBigEndian
	}
	data, err := dialects.Bytes("json")
	must(t, err)
	path := save(t, data)
	results := map[string]error{"Verify": validate.Verify(data)}
	for name, opener := range openers {
		_, results[name] = opener(path)
	}
	_, results["FromBytes"] = loader.FromBytes(data)
	b := builder.New(builder.Options{})
	must(t, b.Add("apple"))
	_, results["Build"] = b.Build()
	for name, err := range results {
		if !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", name, err, want)
		}
	}
}

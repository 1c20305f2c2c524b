package dump

import (
	"bytes"
	"errors"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func TestOneChangedByteIsLocatedExactly(t *testing.T) {
	b := builder.New(builder.Options{WordChars: "[a-z]"})
	if err := errors.Join(b.AddValue("pear", "fruit"), b.Add("pea")); err != nil {
		t.Fatal(err)
	}
	sound := packtest.Build(t, b)
	for i, field := range Read(sound).Fields {
		if field.Size == 0 || testing.Short() && i > 2 {
			continue
		}
		mask := byte(1 << (i % 8))
		if i < 3 { // Early in the file, where a full search is quick.
			mask = 0x5a
		}
		data := bytes.Clone(sound)
		data[field.Offset] ^= mask
		damage, err := Diagnose(data)
		if err != nil || !errors.Is(damage.Refusal, format.ErrChecksum) || damage.Offset != field.Offset || damage.was != int(sound[field.Offset]) {
			t.Errorf("%s.%s at %d: got %+v, %v", field.Section, field.Name, field.Offset, damage, err)
		}
	}
}

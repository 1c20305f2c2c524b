package validate

import (
	"slices"
	"testing"
)

func TestSurelyBelowAgreesWithAPlainComparison(t *testing.T) {
	for _, limit := range []int{1, 2, 255, 4088, 1<<15 - 1, 1 << 15} {
		for _, value := range []int{0, limit - 1, limit, limit + 1, 1 << 15, 1<<16 - 1} {
			for at := range 19 {
				values := slices.Repeat([]uint16{uint16(limit - 1)}, 19)
				values[at] = uint16(value)
				if got := surelyBelow(values, limit); got != (value < limit) {
					t.Errorf("%d at %d, limit %d: got %v", value, at, limit, got)
				}
			}
		}
	}
}

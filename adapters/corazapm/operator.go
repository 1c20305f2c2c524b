package corazapm

import (
	"sync/atomic"

	"github.com/corazawaf/coraza/v3/experimental/plugins/plugintypes"

	"github.com/triepack/triepack/scan"
)

// maxCaptures is the count of Coraza's variables TX:0 to TX:9.
const maxCaptures = 10

// An operator searches values for the keys of its current pack.
type operator struct {
	pack atomic.Pointer[scan.Pack]
	// emptyPhrase stands for the phrase that two blanks in a row give @pm. It
	// matches every value, and is never captured.
	emptyPhrase bool
}

// Evaluate captures what Coraza does: the longest phrase at each place where one
// starts, so captures may overlap.
func (o *operator) Evaluate(tx plugintypes.TransactionState, value string) bool {
	pack := o.pack.Load()
	if !tx.Capturing() {
		return o.emptyPhrase || pack.ContainsString(value)
	}
	captures := 0
	for ; captures < maxCaptures; captures++ {
		m, found := first(pack, value)
		if !found {
			break
		}
		tx.CaptureField(captures, value[m.Start:m.End])
		value = value[m.Start+1:]
	}
	return captures > 0 || o.emptyPhrase
}

func first(pack *scan.Pack, value string) (scan.Match, bool) {
	for m := range pack.FindString(value) {
		return m, true
	}
	return scan.Match{}, false
}

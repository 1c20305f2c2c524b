package robustness

import (
	"bytes"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/guard"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/validate"
)

const (
	maxPack = 1 << 20
	maxText = 1 << 16
	// endless is thousands of times what one trial takes.
	endless = time.Minute
)

// An outcome says how far some bytes got.
type outcome int

const (
	refused  outcome = iota
	loaded           // but Verify did not pass it
	verified         // so every way to answer agreed
)

// A rig tries packs and texts, each flush against pages that allow no access.
type rig struct {
	pack, text, word guard.Region
	// atEnd chooses the side that touches a guard page.
	atEnd bool
	// only, if set, saves most of the time by running one kernel and not Verify.
	only *cpu.Kernel
}

func newRig(tb testing.TB) *rig {
	return &rig{pack: guard.New(tb, maxPack), text: guard.New(tb, maxText), word: guard.New(tb, maxText)}
}

func (r *rig) put(region guard.Region, data []byte) []byte {
	if r.atEnd {
		return region.AtEnd(data)
	}
	return region.AtStart(data)
}

// try loads data and runs everything on it. An error, which includes any panic
// or fault, is a broken promise; what names the input in it.
func (r *rig) try(data, text []byte, what func() string) (result outcome, err error) {
	defer time.AfterFunc(endless, func() {
		debug.SetTraceback("all")
		panic("no end to " + what())
	}).Stop()
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %v\n%s", what(), cause, debug.Stack())
		}
	}()
	data, text = r.put(r.pack, data), r.put(r.text, text)
	salvage(data)
	pack, err := loader.FromBytes(data)
	if err != nil {
		checkRefusal(err, data)
		return refused, nil
	}
	if r.only != nil {
		packtest.Tables(pack).UseKernel(*r.only)
		r.exercise(pack.Pack, text, false)
		return loaded, nil
	}
	result = verified
	if err := validate.Verify(data); err != nil {
		checkRefusal(err, data)
		result = loaded
	}
	r.compareKernels(pack, text, result == verified)
	return result, nil
}

// compareKernels runs each kernel. On a sound pack, each must agree with a run
// that leaves out all that only saves time.
func (r *rig) compareKernels(pack *loader.Pack, text []byte, sound bool) {
	explainTokens(packtest.Tables(pack), text)
	var records [][]byte
	for _, kernel := range cpu.Available() {
		packtest.Tables(pack).UseKernel(kernel)
		records = append(records, r.exercise(pack.Pack, text, sound))
	}
	if !sound {
		return
	}
	plain := packtest.Tables(packtest.Unprune(pack))
	plain.Kernel, plain.Filter = cpu.Portable, search.Filter{}
	want := r.exercise(pack.Pack, text, sound)
	for i, got := range records {
		if !bytes.Equal(got, want) {
			failf("Verify passed, but the %v kernel disagrees with the plain algorithms: %s", cpu.Available()[i], firstDifference(got, want))
		}
	}
}

var reasons = []error{format.ErrNotPack, format.ErrTruncated, format.ErrChecksum, format.ErrNewer, format.ErrMalformed}

// checkRefusal holds an error to what users are promised of it.
func checkRefusal(err error, data []byte) {
	fault, ok := errors.AsType[*format.Error](err)
	if !ok || !slices.Contains(reasons, fault.Reason) || fault.Offset < 0 || fault.Offset > len(data) ||
		fault.Section == "" || fault.Expected == "" || fault.Found == "" {
		failf("an incomplete refusal: %v", err)
	}
}

// failf ends a trial, from any depth.
func failf(message string, args ...any) { panic(fmt.Sprintf(message, args...)) }

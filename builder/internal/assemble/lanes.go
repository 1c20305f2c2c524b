package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/lexer"
)

func (w *writer) writeLanes(lanes *lexer.Lanes) offset {
	if !lanes.Present() {
		return 0
	}
	outcomes, transitions := vector(w, lanes.Outcomes), vector(w, lanes.Transitions)
	fb.LanesStart(w.Builder)
	fb.LanesAddTransitions(w.Builder, transitions)
	fb.LanesAddOutcomes(w.Builder, outcomes)
	fb.LanesAddInitial(w.Builder, lanes.Initial)
	fb.LanesAddFirstQuietStart(w.Builder, lanes.FirstQuietStart)
	fb.LanesAddFirstStart(w.Builder, lanes.FirstStart)
	fb.LanesAddFirstInside(w.Builder, lanes.FirstInside)
	fb.LanesAddFirstStuck(w.Builder, lanes.FirstStuck)
	return fb.LanesEnd(w.Builder)
}

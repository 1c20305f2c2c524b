package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/lexer"
)

func (w *writer) writeLanes(lanes *lexer.Lanes) offset {
	if !lanes.Present() {
		return 0
	}
	fields := []func(){
		w.field(fb.LanesAddInitials, vector(w, lanes.Initials)),
		w.field(fb.LanesAddContexts, vector(w, lanes.Contexts)),
		w.field(fb.LanesAddShortcuts, vector(w, lanes.Shortcuts)),
		w.field(fb.LanesAddWideClasses, vector(w, lanes.WideClasses)),
		w.field(fb.LanesAddWideTransitions, vector(w, lanes.WideTransitions)),
		w.field(fb.LanesAddOutcomes, vector(w, lanes.Outcomes)),
		w.field(fb.LanesAddTransitions, vector(w, lanes.Transitions)),
	}
	fb.LanesStart(w.Builder)
	for _, add := range fields {
		add()
	}
	fb.LanesAddInitial(w.Builder, lanes.Initial)
	fb.LanesAddFirstQuietStart(w.Builder, lanes.FirstSkippedStart)
	fb.LanesAddFirstStart(w.Builder, lanes.FirstStart)
	fb.LanesAddFirstInside(w.Builder, lanes.FirstInside)
	fb.LanesAddFirstStuck(w.Builder, lanes.FirstStuck)
	return fb.LanesEnd(w.Builder)
}

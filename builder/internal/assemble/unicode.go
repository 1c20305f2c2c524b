package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/keys"
)

func (w *writer) writeFold(fold *keys.Fold) offset {
	loose := w.writeLoose(fold.Loose)
	deltas, pages := vector(w, fold.Deltas), vector(w, fold.Pages)
	fb.FoldStart(w.Builder)
	fb.FoldAddMode(w.Builder, fb.Case(fold.Case))
	fb.FoldAddPages(w.Builder, pages)
	fb.FoldAddDeltas(w.Builder, deltas)
	fb.FoldAddLoose(w.Builder, loose)
	return fb.FoldEnd(w.Builder)
}

func (w *writer) writeLoose(loose *keys.Loose) offset {
	if loose == nil {
		return 0
	}
	fields := []func(){
		w.field(fb.LooseAddCompositions, vector(w, loose.Compositions)),
		w.field(fb.LooseAddText, w.text(loose.Text)),
		w.field(fb.LooseAddCharacters, vector(w, loose.Characters)),
		w.field(fb.LooseAddEntries, vector(w, loose.Entries)),
		w.field(fb.LooseAddPages, vector(w, loose.Pages)),
		w.field(fb.LooseAddEquate, w.text([]byte(loose.Equate))),
		w.field(fb.LooseAddIgnore, w.text([]byte(loose.Ignore))),
	}
	fb.LooseStart(w.Builder)
	for _, add := range fields {
		add()
	}
	fb.LooseAddMode(w.Builder, fb.Case(loose.Case))
	fb.LooseAddFolds(w.Builder, byte(loose.Folds))
	return fb.LooseEnd(w.Builder)
}

func (w *writer) writeWords(words *keys.Words) offset {
	solo, chars := vector(w, words.Solo), vector(w, words.Chars)
	fb.WordsStart(w.Builder)
	fb.WordsAddChars(w.Builder, chars)
	fb.WordsAddSolo(w.Builder, solo)
	return fb.WordsEnd(w.Builder)
}

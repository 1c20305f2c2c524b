package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/keys"
)

func (w *writer) writeFold(fold *keys.Fold) offset {
	deltas, pages := vector(w, fold.Deltas), vector(w, fold.Pages)
	fb.FoldStart(w.Builder)
	fb.FoldAddMode(w.Builder, fb.Case(fold.Case))
	fb.FoldAddPages(w.Builder, pages)
	fb.FoldAddDeltas(w.Builder, deltas)
	return fb.FoldEnd(w.Builder)
}

func (w *writer) writeWords(words *keys.Words) offset {
	solo, chars := vector(w, words.Solo), vector(w, words.Chars)
	fb.WordsStart(w.Builder)
	fb.WordsAddChars(w.Builder, chars)
	fb.WordsAddSolo(w.Builder, solo)
	return fb.WordsEnd(w.Builder)
}

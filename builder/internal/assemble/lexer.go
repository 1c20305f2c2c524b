package assemble

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/lexer"
)

func buildLexer(in *Input, pack *section.Pack) (lexer.Lexer, error) {
	if in.Lexer != nil {
		return in.Lexer(pack)
	}
	list := lexer.Lexer{
		Kinds:        keys.StringsOf("error", "key"),
		Skipped:      make([]byte, 2),
		ClassCount:   1,
		ASCIIClasses: make([]uint16, utf8.RuneSelf),
		RangeStarts:  []uint32{utf8.RuneSelf},
		RangeClasses: []uint16{0},
		Transitions:  []lexer.State{lexer.Dead},
		Accepting:    []byte{0},
		Dispatch:     make([]lexer.Dispatch, 256),
	}
	for b, startsKey := range lexer.FirstBytes(&pack.Vocabulary) {
		if startsKey {
			list.Dispatch[b].Literals = lexer.TrieLiterals
		}
	}
	return list, nil
}

func (w *writer) writeLexer(lexer *lexer.Lexer) offset {
	// Each of these writes a field's content now, and adds the field later.
	fields := []func(){
		w.field(fb.LexerAddStateful, w.writeStateful(&lexer.Stateful)),
		w.field(fb.LexerAddWordSource, w.text([]byte(lexer.WordSource))),
		w.field(fb.LexerAddRuleSources, w.strings(&lexer.RuleSources)),
		w.field(fb.LexerAddAlternatives, vector(w, lexer.Alternatives)),
		w.field(fb.LexerAddDispatch, vector(w, lexer.Dispatch)),
		w.field(fb.LexerAddEscapes, w.strings(&lexer.Escapes)),
		w.field(fb.LexerAddCloserTails, w.strings(&lexer.CloserTails)),
		w.field(fb.LexerAddClosers, w.strings(&lexer.Closers)),
		w.field(fb.LexerAddRules, vector(w, lexer.Rules)),
		w.field(fb.LexerAddAccepting, vector(w, lexer.Accepting)),
		w.field(fb.LexerAddTransitions, vector(w, lexer.Transitions)),
		w.field(fb.LexerAddRangeClasses, vector(w, lexer.RangeClasses)),
		w.field(fb.LexerAddRangeStarts, vector(w, lexer.RangeStarts)),
		w.field(fb.LexerAddAsciiClasses, vector(w, lexer.ASCIIClasses)),
		w.field(fb.LexerAddKeyKinds, vector(w, lexer.KeyKinds)),
		w.field(fb.LexerAddSkipped, vector(w, lexer.Skipped)),
		w.field(fb.LexerAddKinds, w.strings(&lexer.Kinds)),
	}
	fb.LexerStart(w.Builder)
	for _, add := range fields {
		add()
	}
	fb.LexerAddClassCount(w.Builder, lexer.ClassCount)
	fb.LexerAddWord(w.Builder, lexer.Word)
	return fb.LexerEnd(w.Builder)
}

func (w *writer) writeStateful(s *lexer.Stateful) offset {
	if !s.Present() {
		return 0
	}
	fields := []func(){
		w.field(fb.StatefulAddLinesSource, w.text([]byte(s.LinesSource))),
		w.field(fb.StatefulAddRuleConditions, w.strings(&s.RuleConditions)),
		w.field(fb.StatefulAddModeNames, w.strings(&s.ModeNames)),
		w.field(fb.StatefulAddAdmitted, vector(w, s.Admitted)),
		w.field(fb.StatefulAddPreviousOfKeys, vector(w, s.PreviousOfKeys)),
		w.field(fb.StatefulAddPreviousOfKinds, vector(w, s.PreviousOfKinds)),
		w.field(fb.StatefulAddRoles, vector(w, s.Roles)),
		w.field(fb.StatefulAddStrips, w.strings(&s.Strips)),
		w.field(fb.StatefulAddActions, vector(w, s.Actions)),
		w.field(fb.StatefulAddRanks, vector(w, s.Ranks)),
		w.field(fb.StatefulAddModes, vector(w, s.Modes)),
	}
	fb.StatefulStart(w.Builder)
	for _, add := range fields {
		add()
	}
	fb.StatefulAddPreviousCount(w.Builder, s.PreviousCount)
	fb.StatefulAddLineEnd(w.Builder, s.LineEnd)
	fb.StatefulAddIndent(w.Builder, s.Indent)
	fb.StatefulAddDedent(w.Builder, s.Dedent)
	return fb.StatefulEnd(w.Builder)
}

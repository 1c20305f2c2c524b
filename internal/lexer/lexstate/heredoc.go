package lexstate

import (
	"slices"

	"github.com/triepack/triepack/format"
)

type heredocs struct {
	queue []heredoc
	// words holds the queue's words, one after another.
	words []byte
}

type heredoc struct {
	rule, wordLength int
	// due is set once the token that its body follows has passed.
	due bool
}

// Body describes the body of a here-document.
type Body struct {
	Kind int
	// Word is the body's last line, once leading characters of Strip are gone.
	Word, Strip []byte
}

// Queued reports whether a here-document waits for its body.
func (s *State) Queued() bool { return len(s.queue) > 0 }

// DueBody returns the body that is the next token, if one is.
func (s *State) DueBody() (Body, bool) {
	i, wordStart := s.firstDue()
	if i == len(s.queue) {
		return Body{}, false
	}
	h := s.queue[i]
	return Body{int(s.rules.Actions[h.rule].Body), s.words[wordStart:][:h.wordLength], s.rules.Strips.At(h.rule)}, true
}

// CloseBody takes the body that DueBody returned out of the queue.
func (s *State) CloseBody() {
	i, wordStart := s.firstDue()
	s.words = slices.Delete(s.words, wordStart, wordStart+s.queue[i].wordLength)
	s.queue = slices.Delete(s.queue, i, i+1)
}

func (s *State) firstDue() (i, wordStart int) {
	for ; i < len(s.queue) && !s.queue[i].due; i++ {
		wordStart += s.queue[i].wordLength
	}
	return i, wordStart
}

func (s *State) trigger(kind int) {
	for i := range s.queue {
		if h := &s.queue[i]; int(s.rules.Actions[h.rule].Trigger) == kind {
			h.due = true
		}
	}
}

func (s *State) canQueue(group []byte) bool {
	length := 0
	for _, b := range group {
		if !quotes(b) {
			length++
		}
	}
	return len(s.queue) < format.MaxHeredocs && length <= format.MaxHeredocWordBytes
}

func (s *State) enqueue(rule int, group []byte) {
	before := len(s.words)
	for _, b := range group {
		if !quotes(b) {
			s.words = append(s.words, b)
		}
	}
	s.queue = append(s.queue, heredoc{rule: rule, wordLength: len(s.words) - before})
}

// quotes reports whether a byte only quotes a here-document's word, and is no part of it.
func quotes(b byte) bool { return b == '\'' || b == '"' || b == '`' || b == '\\' }

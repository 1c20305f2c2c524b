package validate

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// verifyLexer proves that the dispatch table prunes nothing that could match,
// and that a dialect's keys have their kinds for values.
func verifyLexer(pack *section.Pack) error {
	return firstFault(pack, verifyKeyKinds, verifyRuleDispatch, verifyLiteralDispatch)
}

func verifyKeyKinds(pack *section.Pack) error {
	lex := &pack.Lexer
	if name := lex.Kinds.At(lexer.ErrorKind); string(name) != "error" {
		return malformed(pack, "lexer.kinds.text", name, 0, `"error" as the first kind`, fmt.Sprintf("%.60q", name))
	}
	for id, kind := range lex.KeyKinds {
		name := lex.Kinds.At(int(kind))
		if value, ok := pack.Keys.Value(id); ok && string(value) != string(name) {
			return malformed(pack, "lexer.key_kinds", lex.KeyKinds, id, fmt.Sprintf("the kind %.60q, the key's value", value), fmt.Sprintf("%.60q", name))
		}
	}
	return nil
}

func verifyRuleDispatch(pack *section.Pack) error {
	lex := &pack.Lexer
	for b, classes := range classesByFirstByte(lex) {
		listed := lex.RulesAt(byte(b))
		if !slices.IsSorted(listed) {
			return malformed(pack, "lexer.alternatives", listed, 0, "rules in ascending order", fmt.Sprint(listed))
		}
		for index, rule := range lex.Rules {
			starts := slices.ContainsFunc(classes, func(class int) bool { return lex.Next(rule.Start, class) != lexer.Dead })
			if starts && !slices.Contains(listed, uint16(index)) {
				return malformed(pack, "lexer.dispatch", lex.Dispatch, b, fmt.Sprintf("rule %d, which can start with byte %#02x", index, b), fmt.Sprint(listed))
			}
		}
	}
	return nil
}

// classesByFirstByte returns the classes of the characters that each byte can start.
func classesByFirstByte(lexer *lexer.Lexer) (classes [256][]int) {
	add := func(b byte, class int) {
		if !slices.Contains(classes[b], class) {
			classes[b] = append(classes[b], class)
		}
	}
	for b := range 256 {
		r, _ := utf8.DecodeRune([]byte{byte(b)}) // Alone, a byte beyond ASCII is U+FFFD.
		add(byte(b), lexer.Class(r))
	}
	// The first byte can change only at a multiple of 64, and the class only
	// where a range starts.
	addRune := func(r rune) {
		if utf8.ValidRune(r) {
			add(string(r)[0], lexer.Class(r))
		}
	}
	for r := rune(utf8.RuneSelf); r <= utf8.MaxRune && len(lexer.Rules) > 0; r += 64 {
		addRune(r)
	}
	for _, start := range lexer.RangeStarts {
		addRune(rune(start))
	}
	return classes
}

func verifyLiteralDispatch(pack *section.Pack) error {
	lex := &pack.Lexer
	for b, startsKey := range lexer.FirstBytes(&pack.Vocabulary) {
		if startsKey && lex.Dispatch[b].Literals == lexer.NoLiterals {
			return malformed(pack, "lexer.dispatch", lex.Dispatch, b, fmt.Sprintf("the literals, as one starts with byte %#02x", b), "none")
		}
	}
	for b, needsTrie := range pack.Lexer.FirstBytesBeyondRules(&pack.Vocabulary) {
		if needsTrie && lex.Dispatch[b].Literals == lexer.HashLiterals {
			return malformed(pack, "lexer.dispatch", lex.Dispatch, b, fmt.Sprintf("the trie, as no rule matches a literal that starts with byte %#02x", b), "the hash")
		}
	}
	return nil
}

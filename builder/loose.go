package builder

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triepack/triepack/builder/internal/assemble"
	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/source/text"
	view "github.com/triepack/triepack/internal/section/keys"
)

// Allow adds an allowed phrase. A match that lies wholly inside an occurrence of
// one does not count, so allowing "sussex" keeps the key "sex" from matching there.
// A phrase is folded as keys are, and a key that equals one is left out.
func (b *Builder) Allow(phrase string) error {
	return b.allowed.Add(keys.Entry{Key: []byte(phrase)})
}

// Equate makes characters stand for each other, as in Equate("a@4"). Sets that
// share a character become one.
func (b *Builder) Equate(characters string) error {
	return b.equate([]keys.Equation{{Characters: characters}})
}

// EquateFile calls [Builder.Equate] for each line of the file at path. Blank lines
// and white space count for nothing, and errors start with "path:line:".
func (b *Builder) EquateFile(path string) error {
	file, err := b.openSource(path)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := readSource(path, file, sourceLimit{16 << 20, errors.New("a file of characters to equate is limited to 16 MiB")})
	if err != nil {
		return err
	}
	if data, err = text.Decode(path, data, ""); err != nil {
		return err
	}
	equations := readEquations(path, string(data))
	if err = b.equate(equations); err == nil {
		b.sourceWarnings = append(b.sourceWarnings, doubtsAbout(path, equations)...)
	}
	return err
}

func readEquations(name, source string) (equations []keys.Equation) {
	for i, line := range strings.Split(source, "\n") {
		if characters := strings.Join(strings.Fields(line), ""); characters != "" {
			equations = append(equations, keys.Equation{Characters: characters, Place: fmt.Sprintf("%s:%d", name, i+1)})
		}
	}
	return equations
}

// doubtsAbout names the first character that joins two lines. It may be meant, but
// a comma between the characters of each line would make them all equal.
func doubtsAbout(name string, equations []keys.Equation) []string {
	if len(equations) == 0 {
		return []string{name + ": there are no characters to equate"}
	}
	places := map[rune]string{}
	for _, e := range equations {
		for _, r := range e.Characters {
			if place, seen := places[r]; seen && place != e.Place {
				return []string{fmt.Sprintf("%s: %q is at %s too, so all the characters of both lines are equal", e.Place, r, place)}
			}
			places[r] = e.Place
		}
	}
	return nil
}

func (b *Builder) equate(equations []keys.Equation) error {
	folding := b.folding()
	for _, e := range equations {
		if err := folding.Check(e); err != nil {
			return err
		}
	}
	b.equations = append(b.equations, equations...)
	return nil
}

func (b *Builder) folding() keys.Folding {
	return keys.Folding{Case: b.listCase(), Folds: b.options.Fold, Ignore: b.options.Ignore, Equate: b.equations}
}

// foldTables returns the tables by which the pack compares texts.
func (b *Builder) foldTables() (view.Fold, error) {
	folding := b.folding()
	if b.dialect == nil {
		return folding.Tables()
	}
	if folding.IsLoose() || b.allowed.Len() > 0 {
		return view.Fold{}, errors.New(b.dialect.source + ": loose matching and allowed phrases are for lists; a dialect's rules read the text as it is")
	}
	return keys.Fold(b.dialect.mode), nil
}

// addAllowed gives the input its allowed phrases, and takes them from its keys.
func (b *Builder) addAllowed(input *assemble.Input) (err error) {
	if b.allowed.Len() == 0 {
		return nil
	}
	if input.Allowed, err = b.allowed.MergePhrases(&input.Fold); err != nil {
		return err
	}
	var note string
	if input.Set, note = input.Set.Without(&input.Allowed, &input.Fold); note != "" {
		b.buildWarnings = append(b.buildWarnings, note)
	}
	return nil
}

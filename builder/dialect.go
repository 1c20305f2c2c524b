package builder

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/triepack/triepack/builder/internal/keys"
	"github.com/triepack/triepack/builder/internal/lexer"
	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/builder/internal/source/text"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	view "github.com/triepack/triepack/internal/section/lexer"
)

// AddDialect adds a dialect's literals as keys, and its rules. A pack has at most one dialect.
// The error lists each mistake found, one to a line.
func (b *Builder) AddDialect(d Dialect) error {
	return b.addSpec(cmp.Or(d.Name, "dialect"), d.spec())
}

// AddDialectSource is like [Builder.AddDialect] for a dialect in TOML.
// Each mistake is reported as "name:line: cause".
func (b *Builder) AddDialectSource(name string, source []byte) error {
	source, err := text.Decode(name, source, "")
	if err != nil {
		return err
	}
	spec, mistakes := dialect.Read(source)
	if mistakes != nil {
		return located(name, mistakes)
	}
	return b.addSpec(name, spec)
}

// compiledDialect is a dialect without mistakes.
type compiledDialect struct {
	source string
	spec   *dialect.Spec
	mode   format.Case
	rules  *lexer.Compiled
}

func (b *Builder) addSpec(source string, spec *dialect.Spec) error {
	mode, err := b.dialectCase(spec.Case.Value)
	if err != nil {
		return located(source, dialect.Mistakes{{Line: spec.Case.Line, Err: err}})
	}
	// A doubt may explain a mistake, so it is noted first.
	for _, doubt := range spec.Doubts() {
		b.sourceWarnings = append(b.sourceWarnings, located(source, dialect.Mistakes{doubt}).Error())
	}
	fold := keys.Fold(mode)
	rules, mistakes := lexer.Compile(spec, &fold)
	if mistakes != nil {
		return located(source, mistakes)
	}
	return b.adopt(&compiledDialect{source: source, spec: spec, mode: mode, rules: rules})
}

// lexer joins the rules with all the keys, those from lists too.
func (d *compiledDialect) lexer(pack *section.Pack) (view.Lexer, error) {
	lexer, mistakes := d.rules.Lexer(pack)
	return lexer, located(d.source, mistakes)
}

// mostMistakes keeps one slip that is repeated in a generated source from flooding the terminal.
const mostMistakes = 20

func located(source string, mistakes dialect.Mistakes) error {
	var errs []error
	for i, m := range mistakes {
		switch {
		case i == mostMistakes:
			return errors.Join(append(errs, fmt.Errorf("%s: and %d more", source, len(mistakes)-i))...)
		case m.Line == 0:
			errs = append(errs, fmt.Errorf("%s: %w", source, m.Err))
		default:
			errs = append(errs, fmt.Errorf("%s:%d: %w", source, m.Line, m.Err))
		}
	}
	return errors.Join(errs...)
}

// dialectCase returns the pack's case, given the one that a dialect names, if any.
func (b *Builder) dialectCase(name string) (format.Case, error) {
	if name == "" {
		return b.options.Case, nil
	}
	mode, err := format.ParseCase(name)
	if err == nil && mode != b.options.Case && b.options.Case != format.Exact {
		err = fmt.Errorf("the dialect's case is %s, but the pack's is %s", mode, b.options.Case)
	}
	return mode, err
}

func (b *Builder) adopt(d *compiledDialect) error {
	if b.dialect != nil {
		return fmt.Errorf("%s: a pack can have only one dialect, and this one has %s", d.source, b.dialect.source)
	}
	return b.allOrNothing(func() error {
		for _, literals := range d.spec.Literals {
			for _, spelling := range literals.Spellings {
				if err := b.entries.Add(keys.Entry{
					Key: []byte(spelling.Value), Value: []byte(literals.Kind.Value), HasValue: true,
					Source: d.source, Line: spelling.Line,
				}); err != nil {
					return located(d.source, dialect.Mistakes{{Line: spelling.Line, Err: err}})
				}
			}
		}
		b.dialect = d
		return nil
	})
}

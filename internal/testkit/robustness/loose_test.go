package robustness

import (
	"errors"
	"strings"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
)

const looseText = "A.B c@b ﬁﬁﬁﬁﬁﬁﬁﬁﬁﬁﬁ i\u0307 İ STRASSE  x\r\n y e\u0323\u0302 \u200b\u0301 각 ｶﾞ \xc3.\xa9 abcab xabc " + listText

// looseSamples have each table of loose matching and of allow-lists. The first two are small.
func looseSamples() (all []sample, err error) {
	var nested []string
	for length := range 20 {
		nested = append(nested, strings.Repeat("fi", 10)[:length+1])
	}
	for _, r := range []recipe{
		{name: "loose case", options: builder.Options{Fold: format.FoldCase | format.FoldSpaces, Case: format.ASCII, Ignore: "[.]", WordChars: "[a-zé]"}},
		{name: "allow-list", options: narrow(format.Unicode)},
		{name: "loose list", options: builder.Options{Fold: format.FoldAll}},
	} {
		b := builder.New(r.options)
		errs := []error{b.Allow("abcab"), b.Allow("xab"), b.Allow("xabc")}
		if r.options.Fold != 0 {
			errs = append(errs, b.Equate("a@"))
		}
		for _, key := range append(append(nested, "ệ", "각", "ガ"), listKeys...) {
			errs = append(errs, b.Add(key))
		}
		data, err := b.Build()
		if err = errors.Join(append(errs, err)...); err != nil {
			return nil, err
		}
		_, fields := section.Salvage(data)
		all = append(all, sample{r.name, data, fields, []byte(looseText)})
	}
	return all, nil
}

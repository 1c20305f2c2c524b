package format

import "fmt"

// Case says which spellings of a key count as that key. It is fixed when a
// pack is built.
type Case uint8

// The case modes.
const (
	// Exact compares bytes.
	Exact Case = iota
	// ASCII takes A-Z for a-z.
	ASCII
	// Unicode uses simple case folding, from tables that the pack carries.
	Unicode
)

var caseNames = [...]string{Exact: "exact", ASCII: "ascii", Unicode: "unicode"}

// String returns the name that [ParseCase] reads.
func (c Case) String() string {
	if int(c) >= len(caseNames) {
		return fmt.Sprintf("Case(%d)", uint8(c))
	}
	return caseNames[c]
}

// ParseCase returns the mode named "exact", "ascii" or "unicode".
func ParseCase(name string) (Case, error) {
	for mode, known := range caseNames {
		if name == known {
			return Case(mode), nil
		}
	}
	return Exact, fmt.Errorf("unknown case %q: use exact, ascii or unicode", name)
}

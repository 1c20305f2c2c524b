package dialect

// value is a TOML value, with its line, and with its members in the order of the document.
type value struct {
	key      string // in its table
	line     int
	kind     valueKind
	defined  definition
	text     string
	children []*value
	byKey    map[string]*value
}

// valueKind is a TOML type, as messages name it.
type valueKind string

const (
	tableKind   valueKind = "table" // inline or not
	arrayKind   valueKind = "array" // of tables too
	stringKind  valueKind = "string"
	boolKind    valueKind = "bool"
	integerKind valueKind = "integer"
	floatKind   valueKind = "float"
	timeKind    valueKind = "date or time"
)

// definition says how a value came to be, which in TOML decides what may add to it.
type definition uint8

const (
	implied definition = iota // only named on the way to another
	byHeader
	byArrayHeader
	byDottedKey
	byAssignment
)

// child returns the member of a table, which starts as an implied table if it is new.
func (v *value) child(key string, line int) *value {
	if v.byKey == nil {
		v.byKey = map[string]*value{}
	}
	if v.byKey[key] == nil {
		v.byKey[key] = &value{key: key, line: line, kind: tableKind}
		v.children = append(v.children, v.byKey[key])
	}
	return v.byKey[key]
}

// admit records a use of v in a key, and reports whether TOML allows it.
func (v *value) admit(how definition, last bool) bool {
	before := v.defined
	switch {
	case last && how == byHeader && before == implied:
		v.defined = how
		return true
	case !last && how != byAssignment:
		return before != byAssignment
	case !last:
		how = byDottedKey
	}
	if before == implied && v.children == nil {
		v.defined = how
		return true
	}
	return before == how && (how == byArrayHeader || how == byDottedKey)
}

package format

// Limits of a dialect with state. Past one, building fails with an error that names it.
const (
	// MaxModes is the number of modes, "main" included.
	MaxModes = 255
	// MaxPreviousClasses is the number of sets of tokens that a dialect's after
	// and not_after lists can tell apart.
	MaxPreviousClasses = 256
)

// Limits of a tokenizer's state. A token that would pass one has the kind
// "error", and leaves the stack or queue as it was.
const (
	// MaxModeDepth is the number of modes on the stack.
	MaxModeDepth = 256
	// MaxIndents is the number of open levels of indentation.
	MaxIndents = 256
	// MaxHeredocs is the number of here-documents that wait for their bodies.
	MaxHeredocs = 16
	// MaxHeredocWordBytes is the length of the word that ends a here-document.
	MaxHeredocWordBytes = 1024
)

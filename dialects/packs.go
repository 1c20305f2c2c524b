package dialects

import (
	_ "embed" // for the packs

	"github.com/triepack/triepack/loader"
)

// Each pack has a variable of its own, so that the linker can drop those that a program never opens.
var (
	//go:embed cpp.trie
	cppPack []byte
	//go:embed css.trie
	cssPack []byte
	//go:embed go.trie
	goPack []byte
	//go:embed go-semicolons.trie
	goSemicolonsPack []byte
	//go:embed html.trie
	htmlPack []byte
	//go:embed javascript.trie
	javascriptPack []byte
	//go:embed json.trie
	jsonPack []byte
	//go:embed palaiologos.trie
	palaiologosPack []byte
	//go:embed postgres.trie
	postgresPack []byte
	//go:embed python.trie
	pythonPack []byte
	//go:embed rust.trie
	rustPack []byte
	//go:embed shell.trie
	shellPack []byte
	//go:embed typescript.trie
	typescriptPack []byte
	//go:embed whitespace.trie
	whitespacePack []byte
)

// packs holds pointers, because a copied slice would need code at start-up, which keeps every pack.
var packs = [...]struct {
	name string
	data *[]byte
}{
	{"cpp", &cppPack},
	{"css", &cssPack},
	{"go", &goPack},
	{"go-semicolons", &goSemicolonsPack},
	{"html", &htmlPack},
	{"javascript", &javascriptPack},
	{"json", &jsonPack},
	{"palaiologos", &palaiologosPack},
	{"postgres", &postgresPack},
	{"python", &pythonPack},
	{"rust", &rustPack},
	{"shell", &shellPack},
	{"typescript", &typescriptPack},
	{"whitespace", &whitespacePack},
}

// CPP opens the pack for C++20.
func CPP() (*loader.Pack, error) { return loader.FromBytes(cppPack) }

// CSS opens the pack for CSS Syntax Level 3.
func CSS() (*loader.Pack, error) { return loader.FromBytes(cssPack) }

// Go opens the pack for Go.
func Go() (*loader.Pack, error) { return loader.FromBytes(goPack) }

// GoSemicolons opens the pack for Go, with the semicolons that line ends stand for.
func GoSemicolons() (*loader.Pack, error) { return loader.FromBytes(goSemicolonsPack) }

// HTML opens the pack for HTML.
func HTML() (*loader.Pack, error) { return loader.FromBytes(htmlPack) }

// JavaScript opens the pack for JavaScript.
func JavaScript() (*loader.Pack, error) { return loader.FromBytes(javascriptPack) }

// JSON opens the pack for JSON, as in RFC 8259.
func JSON() (*loader.Pack, error) { return loader.FromBytes(jsonPack) }

// Palaiologos opens the pack for the Palaiologos dialect of Whitespace assembly.
func Palaiologos() (*loader.Pack, error) { return loader.FromBytes(palaiologosPack) }

// Postgres opens the pack for PostgreSQL 17.
func Postgres() (*loader.Pack, error) { return loader.FromBytes(postgresPack) }

// Python opens the pack for Python 3.12.
func Python() (*loader.Pack, error) { return loader.FromBytes(pythonPack) }

// Rust opens the pack for Rust.
func Rust() (*loader.Pack, error) { return loader.FromBytes(rustPack) }

// Shell opens the pack for the POSIX shell language and Bash.
func Shell() (*loader.Pack, error) { return loader.FromBytes(shellPack) }

// TypeScript opens the pack for TypeScript.
func TypeScript() (*loader.Pack, error) { return loader.FromBytes(typescriptPack) }

// Whitespace opens the pack for the Whitespace language.
func Whitespace() (*loader.Pack, error) { return loader.FromBytes(whitespacePack) }

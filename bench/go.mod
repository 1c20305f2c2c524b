module github.com/triepack/triepack/bench

go 1.26.0

replace github.com/triepack/triepack => ../

require (
	github.com/DataDog/go-sqllexer v0.2.7
	github.com/alecthomas/chroma/v2 v2.27.0
	github.com/blevesearch/vellum v1.2.1
	github.com/coregx/ahocorasick v0.3.1
	github.com/klauspost/compress v1.21.0
	github.com/tdewolff/parse/v2 v2.25.0
	github.com/triepack/triepack v0.0.0-00010101000000-000000000000
	golang.org/x/sys v0.50.0
)

require (
	github.com/bits-and-blooms/bitset v1.24.2 // indirect
	github.com/blevesearch/mmap-go v1.2.0 // indirect
	github.com/cespare/xxhash/v2 v2.3.0 // indirect
	github.com/dlclark/regexp2/v2 v2.2.1 // indirect
	github.com/edsrzf/mmap-go v1.2.0 // indirect
	github.com/fsnotify/fsnotify v1.10.1 // indirect
	github.com/google/flatbuffers v25.12.19+incompatible // indirect
	github.com/pelletier/go-toml/v2 v2.4.3 // indirect
	golang.org/x/text v0.44.0 // indirect
)

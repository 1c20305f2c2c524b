module github.com/triepack/triepack/conformance

go 1.26.0

require (
	github.com/klauspost/compress v1.21.0
	github.com/pganalyze/pg_query_go/v6 v6.2.5
	github.com/tdewolff/parse/v2 v2.25.0
	github.com/triepack/triepack v0.0.0
	golang.org/x/net v0.63.0
	mvdan.cc/sh/v3 v3.15.0
)

require (
	github.com/cespare/xxhash/v2 v2.3.0 // indirect
	github.com/edsrzf/mmap-go v1.2.0 // indirect
	github.com/fsnotify/fsnotify v1.10.1 // indirect
	github.com/google/flatbuffers v25.12.19+incompatible // indirect
	github.com/pelletier/go-toml/v2 v2.4.3 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
	google.golang.org/protobuf v1.33.0 // indirect
)

replace github.com/triepack/triepack => ../

module github.com/triepack/triepack/bench

go 1.26.0

replace github.com/triepack/triepack => ../

require (
	github.com/triepack/triepack v0.0.0-00010101000000-000000000000
	golang.org/x/sys v0.50.0
)

require (
	github.com/cespare/xxhash/v2 v2.3.0 // indirect
	github.com/google/flatbuffers v25.12.19+incompatible // indirect
)

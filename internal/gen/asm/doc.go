// Package asm holds the programs that write triepack's amd64 assembly with
// avo, one main package for each area. It is a module of its own, so that avo
// stays out of users' builds.
//
// The generators are the source and their output is committed. After changing
// one, run
//
//	go generate -C internal/gen/asm ./...
package asm

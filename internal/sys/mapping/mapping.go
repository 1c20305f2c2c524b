// Package mapping maps files for readers that keep no count of themselves.
//
// Addresses are reused at once, so a read after an unmap would fault or see
// another file. Only the garbage collector knows when the last reader has gone,
// so it is the collector that unmaps.
package mapping

import (
	"errors"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// Past either backlog of retired mappings, Retire asks for a collection.
// Mappings put no pressure on the collector, yet a process may have only so
// many, and each pins the disk space of a deleted file.
const (
	maxRetiredCount = 512
	maxRetiredBytes = 512 << 20
)

var retiredCount, retiredBytes atomic.Int64

// ErrCutShort stands for the fault that reading a mapped file raises once the
// file has been truncated.
var ErrCutShort = errors.New("the pack's file was cut short while it was mapped; replace a pack by rename, not in place")

// A Mapping is a read-only view of a file, whose pages processes share, or memory
// of this process's own.
type Mapping struct {
	data    []byte
	private bool
	retired atomic.Bool
}

// New maps the first size bytes of file, which may then be closed. It fails
// where mapping is missing or would keep the file from being replaced.
func New(file *os.File, size int) (*Mapping, error) {
	data, err := mapFile(file, size)
	if err != nil {
		return nil, err
	}
	return &Mapping{data: data}, nil
}

// Anonymous maps size bytes of zeros for the caller to fill. It fails where
// mapping is missing.
func Anonymous(size int) (*Mapping, error) {
	data, err := mapMemory(size)
	if err != nil {
		return nil, err
	}
	return &Mapping{data: data, private: true}, nil
}

// Bytes returns the mapped bytes.
func (m *Mapping) Bytes() []byte { return m.data }

// Unmap ends the mapping now. Nothing may read it any more.
func (m *Mapping) Unmap() {
	if m.retired.Load() {
		retiredCount.Add(-1)
		retiredBytes.Add(-int64(len(m.data)))
	}
	unmap(m.data)
}

// UnmapAfter ends the mapping once owner is unreachable.
func UnmapAfter[T any](m *Mapping, owner *T) { runtime.AddCleanup(owner, (*Mapping).Unmap, m) }

// Retire gives back a file's pages at once. A late reader is unharmed: they come
// in from the file again. Anonymous memory has to wait for a collection, which
// Retire asks for. Call it at most once, and keep the mapping's owner alive until
// it returns.
func (m *Mapping) Retire() {
	m.retired.Store(true)
	if !m.private {
		dropPages(m.data)
	}
	count, size := retiredCount.Add(1), retiredBytes.Add(int64(len(m.data)))
	if m.private || count > maxRetiredCount || size > maxRetiredBytes {
		CollectSoon()
	}
}

// CatchFault runs read and returns its error, or [ErrCutShort] if it faults.
// It covers the calling goroutine only.
func CatchFault(read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = ErrCutShort
		default:
			panic(cause)
		}
	}()
	return read()
}

package assemble

import (
	"encoding/binary"
	"fmt"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

// offset refers to something written. A table leaves out a field whose offset is 0.
type offset = flatbuffers.UOffsetT

const cacheLine = 64

// writer is a FlatBuffers builder that can also just measure. The builder
// panics when it must grow past 1 GiB, so it is given its full size at the start.
type writer struct {
	*flatbuffers.Builder
	measuring bool
	measured  int64
}

// write serialises a pack's tables.
func write(pack *section.Pack) ([]byte, error) {
	if !flat.LittleEndian() {
		return nil, section.ErrBigEndian
	}
	dry := &writer{Builder: flatbuffers.NewBuilder(0), measuring: true}
	dry.writePack(pack)
	size := (dry.measured + int64(dry.Offset()) + 4*cacheLine) &^ (cacheLine - 1)
	if err := checkSize("the pack", size); err != nil {
		return nil, err
	}
	w := &writer{Builder: flatbuffers.NewBuilder(int(size))}
	w.writePack(pack)
	data := w.FinishedBytes()
	section.Seal(data)
	return data, nil
}

func checkSize(what string, size int64) error {
	if size > format.MaxPackBytes {
		return fmt.Errorf("%s would take %d bytes; the limit for a pack is %d (2 GiB)", what, size, format.MaxPackBytes)
	}
	return nil
}

func (w *writer) writePack(pack *section.Pack) {
	w.FinishWithFileIdentifier(w.writeTables(pack), []byte(section.Identifier))
}

func (w *writer) writeTables(pack *section.Pack) offset {
	// FlatBuffers grow backwards, so the last written comes first in the file.
	var allowed offset
	if pack.Allowed != nil {
		allowed = w.writeTables(pack.Allowed)
	}
	lanes := w.writeLanes(&pack.Lanes)
	filter := w.writeFilter(&pack.Filter)
	lexer := w.writeLexer(&pack.Lexer)
	words := w.writeWords(&pack.Words)
	hash := w.writeHash(&pack.Hash)
	trie := w.writeTrie(&pack.Trie)
	keys := w.writeKeys(&pack.Keys)
	fold := w.writeFold(&pack.Fold)
	unicodeVersion := w.text([]byte(pack.UnicodeVersion))
	name := w.text([]byte(pack.Name))
	features := pack.Features()
	featureNames := w.text([]byte(features.Names()))

	fb.PackStart(w.Builder)
	fb.PackAddAllowed(w.Builder, allowed)
	fb.PackAddLanes(w.Builder, lanes)
	fb.PackAddFilter(w.Builder, filter)
	fb.PackAddLexer(w.Builder, lexer)
	fb.PackAddWords(w.Builder, words)
	fb.PackAddHash(w.Builder, hash)
	fb.PackAddTrie(w.Builder, trie)
	fb.PackAddKeys(w.Builder, keys)
	fb.PackAddFold(w.Builder, fold)
	fb.PackAddUnicodeVersion(w.Builder, unicodeVersion)
	fb.PackAddName(w.Builder, name)
	fb.PackAddFeatureNames(w.Builder, featureNames)
	fb.PackAddHeader(w.Builder, fb.CreateHeader(w.Builder, 0, uint64(features), 0, format.Version))
	return fb.PackEnd(w.Builder)
}

// vector writes integers, or structs that have the schema's layout. A vector of
// a cache line or more starts on one. An empty vector is left out.
func vector[T comparable](w *writer, elements []T) offset {
	data := flat.Bytes(elements)
	if len(data) == 0 {
		return 0
	}
	if w.measuring {
		return w.measure(data)
	}
	align := flat.Alignment
	if len(data) >= cacheLine {
		align = cacheLine
	}
	w.Prep(align, len(data))
	written := w.CreateByteVector(data)
	binary.LittleEndian.PutUint32(w.Bytes[w.Head():], uint32(len(elements)))
	return written
}

// text writes a string. An empty one is left out.
func (w *writer) text(data []byte) offset {
	if len(data) == 0 {
		return 0
	}
	if w.measuring {
		return w.measure(data)
	}
	return w.CreateByteString(data)
}

// measure counts data with room for its padding and for its table's vtable,
// which may be shared now and not later. It writes a stand-in.
func (w *writer) measure(data []byte) offset {
	w.measured += int64(len(data)) + 2*cacheLine
	return w.CreateByteVector(nil)
}

// strings writes a pool. One that never held a string is left out.
func (w *writer) strings(pool *keys.Strings) offset {
	if len(pool.Offsets) == 0 {
		return 0
	}
	offsets, text := vector(w, pool.Offsets), w.text(pool.Text)
	fb.StringsStart(w.Builder)
	fb.StringsAddText(w.Builder, text)
	fb.StringsAddOffsets(w.Builder, offsets)
	return fb.StringsEnd(w.Builder)
}

// field puts off adding a field until its table has been started.
func (w *writer) field(add func(*flatbuffers.Builder, offset), content offset) func() {
	return func() { add(w.Builder, content) }
}

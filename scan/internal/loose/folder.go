package loose

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
)

const (
	blockSize = 64
	// chunkSize keeps the window in a first-level cache between the two kernels.
	chunkSize = 4096
	// manySpans keeps a round in the cache where each character makes a span.
	manySpans = 2048
)

// folder folds a source that may come a little at a time. It is the fast twin of
// keys.Clusters, and takes a chunk in three passes:
//
//  1. A kernel copies it to a window, folding ASCII, and marks the other characters that may change.
//  2. Plain Go folds those in place, padded with keys.Filler where they shrink.
//  3. A kernel copies the window without fillers and repeated spaces, and notes what it kept.
//
// What does not fit in place, such as a letter with marks, interrupts the third pass
// and goes through a keys.Cluster.
type folder struct {
	folded []byte
	offsets
	// starts follows the starts of matches. Those who look up ends bring their own cursors.
	starts cursor
	// read is how much of the source has been folded, or is in the cluster.
	read int
	// sealed is how much of folded no later mark can change.
	sealed int
	// gathering is set while the cluster waits for more source.
	gathering bool
	cluster   keys.Cluster

	// The window has room for a kernel to read a whole block from any place in a chunk.
	window  [chunkSize + blockSize]byte
	changes [chunkSize / blockSize]uint64
}

func (f *folder) reset() {
	f.folded, f.spans, f.read, f.sealed, f.gathering = f.folded[:0], f.spans[:0], 0, 0, false
	f.starts = cursor{}
}

// fold reads the source at least up to an offset, or until it has made many spans and
// the folded text is longer than enough. If open is set, more source may follow.
func (f *folder) fold(p *section.Pack, source []byte, upTo, enough int, open bool) {
	f.starts.forgetStretch()
	if f.gathering {
		f.gather(p.Fold.Loose, source, open)
	}
	for many := len(f.spans) + manySpans; f.read < upTo && (len(f.spans) < many || len(f.folded) <= enough); {
		// Going on to the end of a character keeps each whole.
		end := f.read + min(chunkSize-utf8.UTFMax, upTo-f.read)
		for limit := min(end+utf8.UTFMax-1, len(source)); end < limit && !utf8.RuneStart(source[end]); {
			end++
		}
		f.foldChunk(p, source, end, open)
	}
}

func (f *folder) foldChunk(p *section.Pack, source []byte, end int, open bool) {
	loose, base := p.Fold.Loose, f.read
	changes := f.translate(p, source[base:], end-base)
	f.markStray(source, base, base)
	for i, word := range changes {
		for ; word != 0; word &= word - 1 {
			at := base + i*blockSize + bits.TrailingZeros64(word)
			if at < f.read || at >= end {
				continue
			}
			start, folded := f.foldInPlace(loose, source, base, at)
			if folded {
				continue
			}
			f.compact(p, base, start)
			f.expandRun(loose, source, end)
			for f.read <= at {
				f.beginCluster(loose, source, open)
			}
			if f.read >= end {
				return
			}
			f.markStray(source, base, f.read)
		}
	}
	f.compact(p, base, end)
}

// translate fills the window with size bytes of text, and returns their marks.
func (f *folder) translate(p *section.Pack, text []byte, size int) []uint64 {
	changes := f.changes[:(size+blockSize-1)/blockSize]
	// The kernel reads one byte past each block, so the text's last block is copied.
	whole := min(len(changes), (len(text)-1)/blockSize)
	if whole > 0 {
		translate(p.Kernel, p.Fold.Loose, text, f.window[:], changes[:whole])
	}
	if whole < len(changes) {
		var last [blockSize + 1]byte
		copy(last[:], text[whole*blockSize:])
		translate(p.Kernel, p.Fold.Loose, last[:], f.window[whole*blockSize:], changes[whole:])
	}
	return changes
}

// markStray makes keys.Invalid of a continuation byte at a place where a character should start.
func (f *folder) markStray(source []byte, base, at int) {
	if at < len(source) && !utf8.RuneStart(source[at]) {
		f.window[at-base] = keys.Invalid
	}
}

// foldInPlace folds the character at source[at] in the window, which starts at base,
// if it becomes at most one character that is no longer. Otherwise it returns where
// to begin a cluster.
func (f *folder) foldInPlace(loose *keys.Loose, source []byte, base, at int) (start int, ok bool) {
	if source[at] < utf8.RuneSelf {
		f.markStray(source, base, at+1)
		return at, true
	}
	r, size := utf8.DecodeRune(source[at:])
	place := f.window[at-base:][:size]
	if size == 1 {
		place[0] = keys.Invalid
		return at, true
	}
	var folded []byte
	switch character := loose.Character(r); {
	case character.IsDropped():
		f.markStray(source, base, at+size)
	case character.Combines():
		// Beginning at the letter spares compacting it, only to take it back.
		if letter, size := utf8.DecodeLastRune(source[f.read:at]); letter != utf8.RuneError && loose.TakesMarks(letter) {
			return at - size, false
		}
		return at, false
	case character.Flags&keys.Replaced == 0:
		return at, true
	default:
		folded = loose.FoldedText(character)
		if !fitsInPlace(folded, size) {
			return at, false
		}
	}
	for i := range place {
		if i < len(folded) {
			place[i] = folded[i]
		} else {
			place[i] = keys.Filler
		}
	}
	return at, true
}

// fitsInPlace reports whether folded is one character of at most size bytes.
func fitsInPlace(folded []byte, size int) bool {
	return len(folded) <= size && len(folded) == max(bits.LeadingZeros8(^folded[0]), 1)
}

// expandRun is the fast twin of beginCluster for characters that grow, such as ligatures,
// as long as the next character shows that nothing joins them. It decodes each once.
func (f *folder) expandRun(loose *keys.Loose, source []byte, end int) {
	r, size := utf8.DecodeRune(source[f.read:])
	for character := loose.Character(r); size > 1 && f.read < end && character.Flags&keys.Replaced != 0 && !character.Combines(); {
		folded := loose.FoldedText(character)
		if len(folded) == 0 || folded[0] == ' ' || fitsInPlace(folded, size) {
			return
		}
		next, nextSize := utf8.DecodeRune(source[f.read+size:])
		if character = loose.Character(next); next == utf8.RuneError || character.IsDropped() || character.Combines() {
			return
		}
		f.spans = append(f.spans, span{folded: len(f.folded), source: f.read, clusterBytes: size})
		f.folded = append(f.folded, folded...)
		f.read, f.sealed, size = f.read+size, len(f.folded), nextSize
	}
}

// compact appends what is kept of the window, from the source's read up to end.
func (f *folder) compact(p *section.Pack, base, end int) {
	size := end - f.read
	if size == 0 {
		return
	}
	f.folded = slices.Grow(f.folded, size+blockSize)
	f.spans = slices.Grow(f.spans, size/blockSize+1)
	run := run{window: f.window[f.read-base:], size: size, source: f.read}
	if p.Fold.Loose.SqueezesSpaces() {
		run.squeeze = ^uint64(0)
	}
	if f.afterSpace() {
		run.carry = 1
	}
	f.folded, f.spans = compact(p.Kernel, &run, f.folded, f.spans)
	f.read = end
}

func (f *folder) afterSpace() bool { return len(f.folded) > 0 && f.folded[len(f.folded)-1] == ' ' }

// beginCluster folds the character at read and those that join it. If it may itself
// join the last one, that is taken back and begins the cluster.
func (f *folder) beginCluster(loose *keys.Loose, source []byte, open bool) {
	r, size := utf8.DecodeRune(source[f.read:])
	if loose.Character(r).Combines() {
		if last, ok := f.lastCharacter(loose, source); ok {
			f.cluster.Begin(last.r, last.start, last.end)
			f.folded = f.folded[:last.folded]
			f.dropSpansFrom(last.folded)
			before := f.read
			if f.gather(loose, source, open); f.read > before {
				return
			}
		}
	}
	f.cluster.Begin(r, f.read, f.read+size)
	f.read += size
	if loose.TakesMarks(r) {
		f.gather(loose, source, open)
	} else {
		f.endCluster(loose)
	}
}

func (f *folder) gather(loose *keys.Loose, source []byte, open bool) {
	var complete bool
	if f.read, complete = f.cluster.Gather(loose, source, f.read); complete || !open {
		f.endCluster(loose)
	} else {
		f.gathering = true
	}
}

func (f *folder) endCluster(loose *keys.Loose) {
	start := len(f.folded)
	if f.folded = f.cluster.Append(loose, f.folded, f.afterSpace()); len(f.folded) > start {
		f.spans = append(f.spans, span{folded: start, source: f.cluster.Start, clusterBytes: f.cluster.End - f.cluster.Start})
	}
	f.gathering, f.sealed = false, len(f.folded)
}

// character is one that was folded in place.
type character struct {
	r rune
	// start and end are its span in the source, and folded is its start in the folded text.
	start, end, folded int
}

// lastCharacter returns the last character that was kept, if a mark could still join it.
func (f *folder) lastCharacter(loose *keys.Loose, source []byte) (last character, ok bool) {
	if len(f.folded) == f.sealed || !loose.HasClusters {
		return last, false
	}
	// All clusters are sealed, so this byte was kept in place.
	at := f.spans[len(f.spans)-1].sourceOf(len(f.folded) - 1)
	if at < 0 {
		return last, false
	}
	last.r, last.start, last.end, ok = characterAt(source, at)
	last.folded = len(f.folded) - 1 - (at - last.start)
	return last, ok && last.folded >= f.sealed && f.read-last.start <= format.MaxMatchBytes && loose.TakesMarks(last.r)
}

// final returns the folded text that can no longer change.
func (f *folder) final(loose *keys.Loose, source []byte, more bool) []byte {
	size := len(f.folded)
	if more && !f.gathering {
		if last, ok := f.lastCharacter(loose, source); ok {
			size = last.folded
		}
	}
	f.sealed = size
	return f.folded[:size]
}

// discardBefore lets go of folded text before an offset, if that is much of it. It
// returns how many bytes are gone.
func (f *folder) discardBefore(pos int) int {
	// The last byte stays, since it says whether a space would repeat one.
	if pos = min(pos, len(f.folded)-1); pos <= len(f.folded)/2 {
		return 0
	}
	first := f.find(f.starts.span, pos)
	pos = f.spans[first].folded
	f.folded, f.spans = append(f.folded[:0], f.folded[pos:]...), append(f.spans[:0], f.spans[first:]...)
	for i := range f.spans {
		f.spans[i].folded -= pos
	}
	f.sealed, f.starts = f.sealed-pos, cursor{}
	return pos
}

// shiftSource moves the offsets in the source, which has lost its first n bytes.
func (f *folder) shiftSource(n int) {
	f.read, f.cluster.Start, f.cluster.End = f.read-n, f.cluster.Start-n, f.cluster.End-n
	f.starts.forgetStretch()
	for i := range f.spans {
		// The bound stops an endless run of dropped characters from wrapping an offset round.
		f.spans[i].source = max(f.spans[i].source-n, -2*format.MaxMatchBytes)
	}
}

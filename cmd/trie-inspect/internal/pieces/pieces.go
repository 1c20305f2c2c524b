// Package pieces searches one text on all cores. The text is read in pieces,
// which are searched side by side and then delivered one at a time, in order.
//
// Pieces are cut without regard to their content, so that each worker can read
// its own. The line that straddles a cut is left to the delivery; see [Lines].
package pieces

import (
	"errors"
	"io"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

const (
	// Bytes is the size of a piece. It stays in a core's cache from the read to
	// the delivery, and it is how much GNU grep tests for a NUL at a time.
	Bytes = input.HeadBytes
	// soloPieces are searched before helpers are called, which takes about as long.
	soloPieces = 2
	// aheadPerCore bounds the pieces that wait for their delivery.
	aheadPerCore = 3
)

// ErrEnough is what Deliver returns to end a scan early and without an error.
var ErrEnough = errors.New("the rest of the text is not needed")

// helpers counts the extra goroutines of all scans. They share one allowance,
// so that many large files at once do not each start a full set.
var helpers atomic.Int64

// A Piece is a part of a text, with what a search has found in it.
type Piece[R any] struct {
	// Data is not empty. Search may change it.
	Data []byte
	// First is set for the piece that starts the text.
	First bool
	// Found still holds an earlier piece's result, so that its memory serves again.
	Found R

	buffer []byte // nil until a read needs it
	index  int64
	err    error // what comes after Data: io.EOF or a failure
}

// A Pool keeps memory from one scan to the next. The zero Pool is ready.
type Pool[R any] struct{ free, runs sync.Pool }

func (p *Pool[R]) get() *Piece[R] {
	if piece, ok := p.free.Get().(*Piece[R]); ok {
		return piece
	}
	return new(Piece[R])
}

// A Scan is the work on one text.
type Scan[R any] interface {
	// Search is called for each piece, on several goroutines at once.
	Search(*Piece[R]) error
	// Deliver is called for each piece after Search, in order. No two calls overlap.
	Deliver(*Piece[R]) error
}

// Run scans a text, and returns the first error in the order of the text.
//
// Solo keeps the scan on the calling goroutine. Otherwise a scan that ends early
// has to wait for the reads that are under way, which on a pipe may be long.
func (p *Pool[R]) Run(text *input.Text, scan Scan[R], solo bool) error {
	r, ok := p.runs.Get().(*run[R])
	if !ok {
		r = new(run[R])
	}
	*r = run[R]{Scan: scan, text: text, pool: p}
	r.moved.L = &r.mu
	for piece := r.read(true); piece != nil; piece = r.read(true) {
		if piece.index >= soloPieces && piece.err == nil && !solo {
			r.callHelper()
		}
		r.process(piece)
	}
	r.group.Wait()
	err := r.err
	p.runs.Put(r)
	if err == io.EOF || errors.Is(err, ErrEnough) { //nolint:errorlint // Only io.EOF itself is a clean end.
		return nil
	}
	return err
}

type run[R any] struct {
	Scan[R]
	text  *input.Text
	pool  *Pool[R]
	group sync.WaitGroup
	// reading is held for each read of a text that can only be read in order.
	reading sync.Mutex

	mu                 sync.Mutex
	moved              sync.Cond // signals that delivered has grown
	claimed, delivered int64
	searched           map[int64]*Piece[R] // those that wait for their turn
	over               bool                // no more pieces are to be read
	err                error               // set once the last piece is delivered
}

// cores is asked once, since the runtime takes a global lock to tell.
var cores = sync.OnceValue(func() int64 { return int64(runtime.GOMAXPROCS(0)) })

func (r *run[R]) callHelper() {
	if busy := helpers.Load(); busy >= cores()-1 || !helpers.CompareAndSwap(busy, busy+1) {
		return
	}
	r.group.Go(func() {
		defer helpers.Add(-1)
		// A helper does not wait for a slow delivery: another scan may have use for it.
		for piece := r.read(false); piece != nil; piece = r.read(false) {
			r.process(piece)
		}
	})
}

// read returns the next piece, or nil if there is none for now.
func (r *run[R]) read(wait bool) *Piece[R] {
	if r.text.File == nil {
		r.reading.Lock()
		defer r.reading.Unlock()
	}
	index, ok := r.claim(wait)
	if !ok {
		return nil
	}
	piece := r.pool.get()
	piece.First, piece.index = index == 0, index
	piece.Data, piece.err = r.fill(piece)
	if piece.err != nil {
		r.mu.Lock()
		r.over = true
		r.mu.Unlock()
	}
	return piece
}

// fill returns a piece's data. A file's first piece has been read already, and
// for most files it is the only one, so it is searched where it lies.
func (r *run[R]) fill(piece *Piece[R]) (data []byte, err error) {
	file := r.text.File
	if file != nil && piece.First {
		if head, whole := file.Head(); whole {
			return head, io.EOF
		} else if len(head) == Bytes {
			return head, nil
		}
	}
	if piece.buffer == nil {
		piece.buffer = make([]byte, Bytes)
	}
	var n int
	if file != nil {
		n, err = file.ReadAt(piece.buffer, piece.index*Bytes)
	} else {
		n, err = r.readStream(piece.buffer)
	}
	return piece.buffer[:n], err
}

// readStream takes whatever a pipe has, so that no line is held back.
func (r *run[R]) readStream(buffer []byte) (n int, err error) {
	for err == nil && (n == 0 || n < len(buffer) && !r.text.MayWait) {
		var more int
		more, err = r.text.Read(buffer[n:])
		n += more
	}
	return n, err
}

func (r *run[R]) claim(wait bool) (index int64, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for !r.over && r.claimed-r.delivered >= aheadPerCore*cores() {
		if !wait {
			return 0, false
		}
		r.moved.Wait()
	}
	if r.over {
		return 0, false
	}
	r.claimed++
	return r.claimed - 1, true
}

// process searches a piece. If it is next in order, it delivers that one and all
// that were waiting for it; if not, it leaves the piece to the goroutine that will.
func (r *run[R]) process(piece *Piece[R]) {
	if len(piece.Data) > 0 {
		if err := r.Search(piece); err != nil {
			piece.Data, piece.err = piece.Data[:0], err
		}
	}
	for piece = r.takeTurn(piece); piece != nil; {
		err := piece.err
		if len(piece.Data) > 0 {
			if failure := r.Deliver(piece); failure != nil {
				err = failure
			}
		}
		r.pool.free.Put(piece)
		piece = r.passTurn(err)
	}
}

func (r *run[R]) takeTurn(piece *Piece[R]) *Piece[R] {
	r.mu.Lock()
	defer r.mu.Unlock()
	if piece.index == r.delivered {
		return piece
	}
	if r.searched == nil {
		r.searched = map[int64]*Piece[R]{}
	}
	r.searched[piece.index] = piece
	return nil
}

// passTurn ends a delivery, and returns the next piece if that is ready. After
// an error the turn stays where it is, so that no later piece gets it.
func (r *run[R]) passTurn(err error) *Piece[R] {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.moved.Signal()
	if err != nil {
		r.over, r.err = true, err
		return nil
	}
	r.delivered++
	next := r.searched[r.delivered]
	delete(r.searched, r.delivered)
	return next
}

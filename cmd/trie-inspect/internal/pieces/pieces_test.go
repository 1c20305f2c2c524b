package pieces

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/input"
)

func init() { cores = func() int64 { return 6 } }

// hooks is a Scan made of two functions.
type hooks struct{ search, deliver func(*Piece[int]) error }

func (h hooks) Search(p *Piece[int]) error  { return h.search(p) }
func (h hooks) Deliver(p *Piece[int]) error { return h.deliver(p) }

func noise(n int) []byte {
	text := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(text)
	return text
}

// gather returns what is delivered. Some searches are slow, so that they end out of order.
func gather(text *input.Text, failAt int64, failure error) (got []byte, err error) {
	err = new(Pool[int]).Run(text, hooks{func(p *Piece[int]) error {
		for range p.index % 3 * 20 {
			runtime.Gosched()
		}
		if p.index >= failAt {
			return failure
		}
		return nil
	}, func(p *Piece[int]) error {
		got = append(got, p.Data...)
		return nil
	}}, false)
	return got, err
}

func TestPiecesAreDeliveredInOrder(t *testing.T) {
	for _, size := range []int{0, 1, Bytes, 60 * Bytes, 60*Bytes + 1} {
		want, path := noise(size), filepath.Join(t.TempDir(), "text")
		if err := os.WriteFile(path, want, 0o600); err != nil {
			t.Fatal(err)
		}
		check := func(text *input.Text) error {
			if got, err := gather(text, 0, nil); err != nil || !bytes.Equal(got, want) {
				t.Errorf("%d bytes: got %d, %v", size, len(got), err)
			}
			return nil
		}
		_ = check(&input.Text{Reader: iotest.HalfReader(bytes.NewReader(want)), MayWait: true})
		if err := (input.Source{Name: path}).Read(input.Options{}, check); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAllThatComesBeforeAFailureIsDelivered(t *testing.T) {
	text, failure := noise(20*Bytes+5), errors.New("failure")
	got, err := gather(&input.Text{Reader: io.MultiReader(bytes.NewReader(text), iotest.ErrReader(failure))}, 0, nil)
	if !errors.Is(err, failure) || !bytes.Equal(got, text) {
		t.Errorf("a failed read: got %d bytes, %v", len(got), err)
	}
	got, err = gather(&input.Text{Reader: bytes.NewReader(text)}, 11, failure)
	if !errors.Is(err, failure) || !bytes.Equal(got, text[:11*Bytes]) {
		t.Errorf("a failed search: got %d bytes, %v", len(got), err)
	}
}

func TestASlowDeliveryHoldsUpTheReading(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "text")
		if err := os.WriteFile(path, make([]byte, 100*Bytes), 0o600); err != nil {
			t.Fatal(err)
		}
		var searched atomic.Int64
		err := input.Source{Name: path}.Read(input.Options{}, func(text *input.Text) error {
			return new(Pool[int]).Run(text, hooks{func(*Piece[int]) error {
				searched.Add(1)
				return nil
			}, func(p *Piece[int]) error {
				if p.index < soloPieces {
					return nil
				}
				synctest.Wait()
				return ErrEnough
			}}, false)
		})
		if want := soloPieces + aheadPerCore*cores(); err != nil || searched.Load() != want {
			t.Errorf("searched %d pieces, %v; want %d", searched.Load(), err, want)
		}
	})
}

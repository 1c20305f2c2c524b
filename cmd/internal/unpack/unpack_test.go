package unpack

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ulikunitz/xz"
)

var formats = []Format{Gzip, Zstd, Bzip2, XZ}

func pack(t testing.TB, f Format, plain []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w, err := f.NewWriter(&packed)
	if f == XZ && len(plain) < 1000 {
		// Several blocks, and a window that is quick to allocate.
		packed.Reset()
		w, err = xz.WriterConfig{DictCap: 4096, BlockSize: 100}.NewWriter(&packed)
	}
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write(plain); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func read(r io.Reader) (Format, []byte, error) {
	plain, err := NewReader(r)
	if err != nil {
		return None, nil, err
	}
	defer plain.Close()
	data, err := io.ReadAll(plain)
	return plain.Format, data, err
}

// sample has lines that compress, and then noise that does not.
func sample(lines, noise int) []byte {
	var text []byte
	for i := range lines {
		text = fmt.Appendf(text, "line %d\n", i*i)
	}
	random := make([]byte, noise)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	return append(text, random...)
}

func TestRoundTrip(t *testing.T) {
	for _, f := range append(formats, None) {
		for _, want := range [][]byte{nil, sample(30, 0), sample(3000, 140_000)} {
			packed := pack(t, f, want)
			format, got, err := read(iotest.OneByteReader(bytes.NewReader(slices.Concat(packed, packed))))
			if err != nil || format != f || !bytes.Equal(got, slices.Concat(want, want)) {
				t.Errorf("%s, twice %d bytes: got %s, %d bytes, %v", f, len(want), format, len(got), err)
			}
		}
	}
}

func TestAgreesWithTools(t *testing.T) {
	want := sample(3000, 70_000)
	for _, c := range []struct {
		format Format
		flags  string
	}{{Gzip, "-9"}, {Zstd, "--long"}, {Bzip2, "-1"}, {XZ, "-1 -T2 --block-size=9000 -Csha256"}, {XZ, "-0 -Cnone"}, {XZ, "-0 -Ccrc32"}} {
		t.Run(c.format.String(), func(t *testing.T) {
			if _, err := exec.LookPath(c.format.String()); err != nil {
				t.Skip(err)
			}
			run := func(input []byte, flags string) []byte {
				tool := exec.CommandContext(t.Context(), c.format.String(), strings.Fields(flags)...)
				tool.Stdin = bytes.NewReader(input)
				output, err := tool.Output()
				if err != nil {
					t.Fatal(err)
				}
				return output
			}
			if format, got, err := read(bytes.NewReader(run(want, c.flags))); err != nil || format != c.format || !bytes.Equal(got, want) {
				t.Errorf("read %s, %d bytes, %v", format, len(got), err)
			}
			if !bytes.Equal(run(pack(t, c.format, want), "-d"), want) {
				t.Error("the tool reads other bytes than were written")
			}
		})
	}
}

func TestTextThatStartsLikeASignature(t *testing.T) {
	for _, want := range []string{"", "B", "BZh9", "BZh91AY&S", "BZh is a word\n", "(", "P*M", "\x1f\x8b"} {
		if format, got, err := read(strings.NewReader(want)); format != None || string(got) != want || err != nil {
			t.Errorf("%q: got %s, %q, %v", want, format, got, err)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for _, f := range formats {
		one := pack(t, f, sample(30, 0))
		two := slices.Concat(one, one)
		for size := HeadBytes; size < len(two); size++ {
			_, _, err := read(bytes.NewReader(two[:size]))
			if size != len(one) && (err == nil || !strings.HasPrefix(err.Error(), "the "+f.String()+" data is ")) {
				t.Errorf("%s, %d of %d bytes: got %v", f, size, len(two), err)
			}
		}
	}
}

func TestDamageNeverChangesTheText(t *testing.T) {
	want := sample(30, 0)
	for _, f := range formats {
		packed := pack(t, f, want)
		for at := HeadBytes; at < len(packed); at++ {
			damaged := slices.Clone(packed)
			damaged[at] ^= 1 << (at % 8)
			if _, got, err := read(bytes.NewReader(damaged)); err == nil && !bytes.Equal(got, want) {
				t.Errorf("%s, byte %d: got %q", f, at, got)
			}
		}
		if _, _, err := read(bytes.NewReader(append(packed, "a line that was appended\n"...))); err == nil {
			t.Errorf("%s: text after the end is lost in silence", f)
		}
	}
}

func TestPadding(t *testing.T) {
	for _, f := range []Format{Gzip, XZ} {
		padded := append(pack(t, f, []byte("a")), make([]byte, 8)...)
		if _, got, err := read(bytes.NewReader(slices.Concat(padded, padded))); string(got) != "aa" || err != nil {
			t.Errorf("%s: got %q, %v", f, got, err)
		}
	}
}

func TestHugeWindowIsRefused(t *testing.T) {
	small := pack(t, XZ, []byte("a"))
	huge := slices.Clone(small)
	header := huge[12:][:4*(huge[12]+1)]
	header[4] = 40 // 4 GiB
	binary.LittleEndian.PutUint32(header[len(header)-4:], crc32.ChecksumIEEE(header[:len(header)-4]))
	for name, packed := range map[string][]byte{
		"xz":                huge,
		"second xz stream":  slices.Concat(small, huge),
		"zstd":              []byte("\x28\xb5\x2f\xfd\x00\x90\x09\x00\x00a"),
		"zstd, one segment": []byte("\x28\xb5\x2f\xfd\xa0\x00\x00\x00\x40\x09\x00\x00a"),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := read(bytes.NewReader(packed))
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, errWindow) || allocated > 8<<20 {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, allocated)
		}
	}
}

func TestSourceErrorsComeAsTheyAre(t *testing.T) {
	broken := errors.New("broken")
	for _, f := range append(formats, None) {
		packed := pack(t, f, sample(30, 0))
		for _, size := range []int{0, 1, 20, len(packed)} {
			_, _, err := read(io.MultiReader(bytes.NewReader(packed[:size]), iotest.ErrReader(broken)))
			if err != broken { //nolint:errorlint // It must not be wrapped.
				t.Errorf("%s after %d bytes: got %v", f, size, err)
			}
		}
	}
}

// A pipe that has given a line, or a whole member, may give no more for a long time.
func TestDoesNotReadAhead(t *testing.T) {
	for _, f := range []Format{None, Gzip, Zstd} {
		r, err := NewReader(io.MultiReader(bytes.NewReader(pack(t, f, []byte("a\n"))), iotest.ErrReader(errors.New("read ahead"))))
		if err != nil {
			t.Fatal(err)
		}
		if n, err := r.Read(make([]byte, 100)); n != 2 || err != nil || r.source.err != nil {
			t.Errorf("%s: got %d bytes, %v, %v", f, n, err, r.source.err)
		}
	}
}

// FuzzReader wants no panic, and the same result wherever reads are cut.
func FuzzReader(f *testing.F) {
	for _, format := range formats {
		f.Add(pack(f, format, sample(20, 10)))
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		head := func(source io.Reader) ([]byte, error) {
			r, err := NewReader(source)
			if err != nil {
				t.Fatal(err)
			}
			defer r.Close()
			return io.ReadAll(io.LimitReader(r, 1<<20))
		}
		whole, wholeErr := head(bytes.NewReader(packed))
		cut, cutErr := head(iotest.OneByteReader(bytes.NewReader(packed)))
		if (wholeErr == nil) != (cutErr == nil) || wholeErr == nil && !bytes.Equal(whole, cut) {
			t.Fatalf("got %d bytes, %v; byte by byte %d, %v", len(whole), wholeErr, len(cut), cutErr)
		}
	})
}

package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"pgregory.net/rapid"
)

// drawUTF16 returns a file that is rich in surrogates, paired and not, and the
// text that it stands for.
func drawUTF16(t *rapid.T) (file []byte, text string) {
	unit := rapid.SampledFrom([]uint16{'a', '\n', 0xe9, 0x4e2d, 0xd55c, 0xd83d, 0xde00, 0xdbff, 0xdc00, 0xfeff, 0xfffd})
	units := rapid.SliceOf(unit).Draw(t, "units")
	order := rapid.SampledFrom([]binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian}).Draw(t, "order")
	file = order.AppendUint16(nil, 0xfeff)
	for _, unit := range units {
		file = order.AppendUint16(file, unit)
	}
	text = string(utf16.Decode(units))
	if rapid.Bool().Draw(t, "odd") {
		return append(file, 'x'), text + "\ufffd"
	}
	return file, text
}

func TestUTF16ReadsAsTheStandardLibraryDecodesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file, want := drawUTF16(t)
		text, err := decode(iotest.OneByteReader(bytes.NewReader(file)), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(text); err != nil || string(got) != want {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestWriteBackRestoresEveryByte(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file, _ := drawUTF16(t)
		text, err := decode(bytes.NewReader(file), Options{Lossless: true})
		if err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		err = text.WriteBack(&got, func(w io.Writer) error {
			_, err := io.Copy(w, iotest.OneByteReader(text))
			return err
		})
		if err != nil || !bytes.Equal(got.Bytes(), file) {
			t.Fatalf("got %x, %v; want %x", got.Bytes(), err, file)
		}
	})
}

func TestOtherBytesComeAsTheyAre(t *testing.T) {
	for file, unmarked := range map[string]bool{
		"": false, "\xff": false, "\xfe": false, "\x00\x00": false, "\xef\xbb\xbfa": false,
		"\xffplain\x00text": false, strings.Repeat("\x00", 100): false,
		"w\x00o\x00r\x00d\x00": true, "\x00w\x00o\x00r\x00d": true,
	} {
		text, err := decode(strings.NewReader(file), Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, err := io.ReadAll(text)
		if err != nil || string(got) != file || text.UTF16() || text.Unmarked != unmarked {
			t.Errorf("%q: got %q, %v, UTF-16 %t, unmarked %t", file, got, err, text.UTF16(), text.Unmarked)
		}
	}
}

func TestOnlyALegacyCodePageIsTakenForOne(t *testing.T) {
	cases := map[string]bool{"caf\xe9 au lait": true, "\xed\xe5\xf2\n": true, "\x00caf\xe9 au lait": false}
	for padding := range sampleBytes { // Reads are cut at every place in a character.
		cases[strings.Repeat("a", padding)+strings.Repeat("é中😀", 100)] = false
	}
	for file, want := range cases {
		text, err := decode(strings.NewReader(file), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.ReadAll(text); err != nil || text.Legacy() != want {
			t.Errorf("%q: legacy %t, %v", file, text.Legacy(), err)
		}
	}
}

func TestUTF32IsRefused(t *testing.T) {
	for _, file := range []string{utf32LittleBOM + "a\x00\x00\x00", utf32BigBOM + "\x00\x00\x00a"} {
		if _, err := decode(iotest.OneByteReader(strings.NewReader(file)), Options{}); !errors.Is(err, errUTF32) {
			t.Errorf("%q: got %v", file, err)
		}
	}
}

func TestDecodeDoesNotWaitForASecondByte(t *testing.T) {
	stalled := io.MultiReader(strings.NewReader("\n"), iotest.ErrReader(errors.New("read too far")))
	if _, err := decode(stalled, Options{}); err != nil {
		t.Fatal(err)
	}
}

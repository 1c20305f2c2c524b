package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/cmd/internal/unpack"
	"github.com/triepack/triepack/loader"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// expectSource reads data as a file or as standard input. The keys and warnings, or the error, must hold want.
func expectSource(t *testing.T, s source, data []byte, want string) {
	t.Helper()
	if s.isFile() {
		s.name = filepath.Join(t.TempDir(), s.name)
		must(t, os.WriteFile(s.name, data, 0o600))
	}
	b := builder.New(builder.Options{})
	var warnings []string
	if err := s.addTo(b, bytes.NewReader(data), func(warning string) { warnings = append(warnings, warning) }); err != nil {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		return
	}
	built, err := b.Build()
	must(t, err)
	pack, err := loader.FromBytes(built)
	must(t, err)
	defer pack.Close()
	got := strings.Join(append(append([]string{firstKeys(pack)}, warnings...), b.Warnings()...), "; ")
	if got = strings.ReplaceAll(got, filepath.Dir(s.name)+string(filepath.Separator), ""); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func compress(t *testing.T, format unpack.Format, data []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w, err := format.NewWriter(&packed)
	must(t, err)
	_, err = w.Write(data)
	must(t, err, w.Close())
	return packed.Bytes()
}

// zipOf takes names and contents by turns.
func zipOf(t *testing.T, files ...string) []byte {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for i := 0; i < len(files); i += 2 {
		file, err := w.Create(files[i])
		must(t, err)
		_, err = io.WriteString(file, files[i+1])
		must(t, err)
	}
	must(t, w.Close())
	return archive.Bytes()
}

func TestCompressedSources(t *testing.T) {
	for _, format := range []unpack.Format{unpack.Gzip, unpack.Zstd, unpack.Bzip2, unpack.XZ} {
		packed := compress(t, format, []byte(`{"a": "b"}`))
		expectSource(t, source{name: "l.json.gz"}, packed, `"a" = "b"`)
		expectSource(t, source{name: "l.json"}, packed, `"a" = "b"`)
		expectSource(t, source{name: "-", options: builder.ListOptions{Format: builder.JSON}}, packed, `"a" = "b"`)
		expectSource(t, source{name: "l.json.gz"}, packed[:len(packed)-1], "l.json.gz: the "+format.String()+" data is cut short")
	}
	expectSource(t, source{name: "l.gz"}, []byte("plain\n"), `"plain"`)
	tar := append(append(make([]byte, 257), "ustar"...), make([]byte, 250)...)
	expectSource(t, source{name: "l.tar.gz"}, compress(t, unpack.Gzip, tar), "l.tar.gz: the file is a tar archive")
}

func TestLargeCompressedSource(t *testing.T) {
	const members, size = 33, 1 << 20
	packed := bytes.Repeat(compress(t, unpack.Zstd, make([]byte, size)), members)
	plain, err := decompress(bytes.NewReader(packed))
	must(t, err)
	defer plain.Close()
	if n, err := io.Copy(io.Discard, plain); n != members*size || err != nil {
		t.Errorf("got %d bytes, %v", n, err)
	}
	if !testing.Short() {
		expectSource(t, source{name: "l.zst"}, bytes.Repeat(packed, 16), "l.zst: unpacked, the source is past the limit of 512 MiB")
	}
}

func TestZippedSources(t *testing.T) {
	one := zipOf(t, "top/", "", "top/l.json", `["a"]`, "__MACOSX/top/._l.json", "x")
	expectSource(t, source{name: "l.zip"}, one, `"a"`)
	expectSource(t, source{name: "-"}, one, `"a"`)
	expectSource(t, source{name: "l.zip"}, one[:len(one)-30], "l.zip: the zip archive or workbook is cut short")
	expectSource(t, source{name: "l.zip"}, zipOf(t, "l.json", "\n[1]"), "l.zip/l.json:2: ")
	expectSource(t, source{name: "l.zip"}, zipOf(t, "a", "", "b", ""), `holds 2 files, not one (["a" "b"])`)
	expectSource(t, source{name: "l.ods"}, zipOf(t, "mimetype", "", "content.xml", ""), "save it as .xlsx")
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestUnpackedSizeIsLimited(t *testing.T) {
	if n, err := io.Copy(io.Discard, limitUnpacked(io.LimitReader(endless{}, maxUnpacked))); n != maxUnpacked || err != nil {
		t.Errorf("at the limit: got %d bytes, %v", n, err)
	}
	if _, err := io.Copy(io.Discard, limitUnpacked(endless{})); !errors.Is(err, errUnpackedSize) {
		t.Errorf("past it: got %v", err)
	}
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: maxUnpacked + 1})
	must(t, err, w.Close())
	expectSource(t, source{name: "l.xlsx"}, archive.Bytes(), "l.xlsx: unpacked, the source is past the limit of 512 MiB")
}

// sampleWorkbook has an empty sheet, a hidden one, and two with tables.
func sampleWorkbook(t *testing.T, change func(*excelize.File) error) []byte {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	for _, name := range []string{"Hidden", "Parts", "1"} {
		_, err := book.NewSheet(name)
		must(t, err)
	}
	padded, day := "00000", "yyyy-mm-dd"
	paddedStyle, err := book.NewStyle(&excelize.Style{CustomNumFmt: &padded})
	must(t, err)
	dayStyle, err := book.NewStyle(&excelize.Style{CustomNumFmt: &day})
	must(t, err,
		book.SetCellValue("Hidden", "A1", "x"), book.SetSheetVisible("Hidden", false),
		book.SetCellValue("Parts", "A1", "Parts in stock"), book.MergeCell("Parts", "A1", "C1"),
		book.SetSheetRow("Parts", "B3", &[]any{"Code", "Since"}),
		book.SetSheetRow("Parts", "B4", &[]any{42, time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)}),
		book.SetSheetRow("Parts", "B6", &[]any{"b", 0.1 + float64(0.2)}),
		book.SetCellStyle("Parts", "B4", "B4", paddedStyle), book.SetCellStyle("Parts", "C4", "C4", dayStyle),
		book.SetSheetCol("1", "A1", &[]string{"code", "z"}), change(book))
	saved, err := book.WriteToBuffer()
	must(t, err)
	return saved.Bytes()
}

func TestWorkbooks(t *testing.T) {
	const parts = `"00042" = "2024-02-29", "b" = "0.3"`
	book := sampleWorkbook(t, func(*excelize.File) error { return nil })
	both := builder.ListOptions{Column: "code", ValueColumn: "since"}
	expectSource(t, source{"b.xlsx", both, "parts"}, book, parts)
	expectSource(t, source{"-", both, "3"}, book, parts)
	expectSource(t, source{"b.xlsx", builder.ListOptions{Column: "code"}, "1"}, book, `"z"`)
	expectSource(t, source{"b.xlsx", both, ""}, book,
		parts+`; b.xlsx: read only the sheet "Parts"; choose with --sheet among 1 "Sheet1", 2 "Hidden", 3 "Parts", 4 "1"`)
	expectSource(t, source{"b.xlsx", both, "Sheet1"}, book, "; b.xlsx: the list is empty")
	expectSource(t, source{"b.xlsx", both, "5"}, book, `b.xlsx: there is no sheet "5"; the sheets are 1 "Sheet1"`)
	expectSource(t, source{name: "b.xlsx", sheet: "parts"}, book, "b.xlsx:3: choose the keys' column")
	expectSource(t, source{name: "b.xlsx"}, []byte("a,b\n"), "b.xlsx: the file is not an .xlsx workbook")

	uncomputed := sampleWorkbook(t, func(book *excelize.File) error { return book.SetCellFormula("1", "A3", "A2") })
	expectSource(t, source{"b.xlsx", both, "parts"}, uncomputed, parts+"; b.xlsx: a formula, in cell A3 of a sheet, "+
		"was saved without its result and reads as empty; open the workbook in a spreadsheet and save it")
}

func TestDamagedWorkbook(t *testing.T) {
	book := sampleWorkbook(t, func(*excelize.File) error { return nil })
	archive, err := openArchive(book)
	must(t, err)
	var files []string
	for _, part := range archive.File {
		r, err := part.Open()
		must(t, err)
		content, err := io.ReadAll(r)
		must(t, err)
		files = append(files, part.Name, strings.Replace(string(content), `<row r="6"`, `<row r=6`, 1))
	}
	expectSource(t, source{"b.xlsx", builder.ListOptions{Column: "code"}, "parts"}, zipOf(t, files...),
		"b.xlsx: the workbook is damaged: xl/worksheets/sheet3.xml")
}

func TestSharedStringsAreLimited(t *testing.T) {
	book := zipOf(t, "xl/workbook.xml", "",
		"xl/sharedStrings.xml", "<sst><si><t>"+strings.Repeat("a", 1<<20)+"</t></si></sst>",
		"xl/worksheets/sheet1.xml", "<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 513)+"</row>")
	expectSource(t, source{name: "b.xlsx"}, book, "b.xlsx: the text of the workbook's cells is past the limit of 512 MiB")
}

func TestFirstKeysAreShortAndSafeToShow(t *testing.T) {
	long := strings.Repeat("é", 40)
	expectSource(t, source{name: "l.json"}, []byte(`["\u001b[2J", "`+long+`", "`+long+`s", "d"]`), `"\x1b[2J", "`+long+`", "`+long+`"..., ...`)
}

package dialects_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/triepack/triepack/internal/testkit/lextest"
)

// The conformance module does this for every file.
func TestGoAgreesWithGoScannerOnASample(t *testing.T) {
	paths, err := lextest.GoFiles(".go")
	if err != nil {
		t.Fatal(err)
	}
	stride := 100
	if testing.Short() {
		stride = 2000
	}
	engines, checked := lextest.OpenKernels(t, packOf(t, "go")), 0
	for i := 0; i < len(paths); i += stride {
		source, err := os.ReadFile(paths[i])
		if err != nil {
			t.Fatal(err)
		}
		if want, ok := lextest.GoTokens(string(source)); ok {
			checked++
			if err := engines.Agree(string(source), want); err != nil {
				t.Errorf("%s: %v", paths[i], err)
			}
		}
	}
	if checked == 0 {
		t.Error("go/scanner accepted no file")
	}
}

// go/scanner lets a digit that is too large for its base pass in an imaginary literal. The specification doesn't.
var badImaginary = regexp.MustCompile(`0[bo][01_]*[89].*i`)

// Real code has few odd numbers and operators, so this tries all short ones.
func TestGoAgreesWithGoScannerOnAllShortTexts(t *testing.T) {
	engines := lextest.OpenKernels(t, packOf(t, "go"))
	length := 4
	if testing.Short() {
		length = 3
	}
	for _, alphabet := range []string{"0189._xbop-ei", "<>=&^-.:", "/*\r\n`\"\\"} {
		var accepted []byte
		for text := range lextest.AllTexts(alphabet, length) {
			if _, ok := lextest.GoTokens(text); ok && !badImaginary.MatchString(text) {
				accepted = append(append(accepted, text...), '\n')
			}
		}
		want, ok := lextest.GoTokens(string(accepted))
		if err := engines.Agree(string(accepted), want); err != nil || !ok {
			t.Errorf("%q: accepted by go/scanner: %t; %v", alphabet, ok, err)
		}
	}
}

package scan_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan"
)

func TestValuesReadAsIntegersLikeStrconvWithoutAllocating(t *testing.T) {
	values := []string{
		"0", "-0", "+7", "007", "", "-", "+-1", "1_0", " 1", "1.0", "0x1", "１", "9223372036854775807",
		"9223372036854775808", "-9223372036854775808", "-9223372036854775809", "18446744073709551617",
	}
	b := builder.New(builder.Options{})
	for id, value := range values {
		if err := b.AddValue(fmt.Sprint("key", id), value); err != nil {
			t.Fatal(err)
		}
	}
	pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
	buffer := make([]byte, 0, 64)
	for id, value := range values {
		want, err := strconv.ParseInt(value, 10, 64)
		if got, ok := pack.IntValue(id); ok != (err == nil) || ok && got != want {
			t.Errorf("%q reads as %d, %v; strconv gives %d, %v", value, got, ok, want, err)
		}
		allocations := testing.AllocsPerRun(3, func() {
			pack.IntValue(id)
			buffer, _ = pack.AppendValue(pack.AppendKey(buffer[:0], id), id)
		})
		if want := fmt.Sprint("key", id, value); allocations != 0 || string(buffer) != want {
			t.Errorf("appended %q with %v allocations, want %q with none", buffer, allocations, want)
		}
	}
}

func TestAnAbsentValueDiffersFromAnEmptyOne(t *testing.T) {
	b := builder.New(builder.Options{Case: format.ASCII})
	if err := b.Add("Bare"); err != nil {
		t.Fatal(err)
	}
	if err := b.AddValue("empty", ""); err != nil {
		t.Fatal(err)
	}
	pack := packtest.Open(t, packtest.Build(t, b), cpu.Portable)
	_, bareHas := pack.Value(0)
	value, emptyHas := pack.Value(1)
	if bareHas || !emptyHas || value != "" || pack.Key(0) != "Bare" {
		t.Errorf("%q has a value: %v; empty has %q: %v", pack.Key(0), bareHas, value, emptyHas)
	}
}

func TestANumberOutOfRangePanicsWithItsName(t *testing.T) {
	pack := packtest.Open(t, packtest.List(t, format.Exact, "only"), cpu.Portable)
	for want, use := range map[string]func(){
		"key id 1 out":  func() { pack.Key(1) },
		"key id -1 out": func() { pack.Value(-1) },
		"kind 2 out":    func() { pack.KindName(scan.Kind(pack.Kinds())) },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got the panic %q, want %q in it", got, want)
				}
			}()
			use()
		}()
	}
}

package report

import (
	"encoding/xml"
	"strings"
	"testing"
	"time"
)

func sample() Case {
	c := Case{
		Name: "find/<ten>",
		Unit: Unit{Name: "MB", Rate: true},
		Entrants: []Entrant{
			{Name: "fast", Ours: true, Found: 7, Work: 2000, Times: []time.Duration{9000, 1000, 900}},
			{Name: "peer", Found: 7, Work: 1000, Times: []time.Duration{13500, 500, 1800}},
		},
		Targets: []Target{
			{Entrant: "fast", Peer: "peer", AtLeast: 3},
			{Entrant: "fast", Peer: "peer", AtLeast: 3.5},
			{Entrant: "absent", Peer: "peer", AtLeast: 1},
		},
		Limits: []Limit{{Name: "size", Value: 41, AtMost: 40, Unit: "B/key"}},
	}
	c.Summarize()
	return c
}

func TestMarkdown(t *testing.T) {
	const want = `### find/<ten>

|  | median | spread | found | vs peer |
|---|--:|--:|--:|--:|
| fast | 2000 MB/s | 810% | 7 | 3.00x |
| peer | 556 MB/s | 722% | 7 |  |

- fast at least 3x peer: 3.00x, met
- fast at least 3.5x peer: 3.00x, MISSED
- absent at least 1x peer: not measured
- size at most 40 B/key: 41.0, MISSED

`
	if got := Markdown(sample()); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTimesAreScaled(t *testing.T) {
	for nanoseconds, want := range map[float64]string{6.234: "6.23 ns/open", 150e3: "150 µs/open", 2e12: "2000 s/open"} {
		if got := (Unit{Name: "open"}).speed(nanoseconds); got != want {
			t.Errorf("%g ns shows as %q, want %q", nanoseconds, got, want)
		}
	}
}

func TestChartHasABarForEachMeasuredTarget(t *testing.T) {
	var svg struct {
		Rects []struct {
			Class string `xml:"class,attr"`
		} `xml:"rect"`
	}
	if err := xml.Unmarshal([]byte(Chart([]Case{sample()})), &svg); err != nil {
		t.Fatal(err)
	}
	var classes []string
	for _, bar := range svg.Rects[1:] { // the first is the background
		classes = append(classes, bar.Class)
	}
	if got := strings.Join(classes, " "); got != "met missed" {
		t.Errorf("bars are %q, want %q", got, "met missed")
	}
}

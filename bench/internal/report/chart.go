package report

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// The chart's layout, in pixels.
const (
	chartWidth = 900
	rowHeight  = 20
	plotLeft   = 430
	plotRight  = 830
	plotTop    = 64
)

const chartStyle = `text{font:12px sans-serif;fill:#1f2328}.title{font-size:14px;font-weight:bold}` +
	`.soft{fill:#59636e}.met{fill:#2a78c2}.missed{fill:#d9730d}` +
	`.grid{stroke:#e1e4e8}.even{stroke:#59636e}.target{stroke:#1f2328;stroke-width:2}`

type bar struct {
	caseName string
	Target
}

// An axis places ratios on a logarithmic scale, between two powers of two.
type axis struct{ low, high float64 }

func (a axis) x(ratio float64) float64 {
	return plotLeft + (math.Log2(ratio)-a.low)/(a.high-a.low)*(plotRight-plotLeft)
}

// Chart returns an SVG image with a bar for each measured target against a peer.
func Chart(cases []Case) string {
	var bars []bar
	scale := axis{-1, 1}
	for _, c := range cases {
		for _, t := range c.Targets {
			if t.measured() && !c.entrant(t.Peer).Ours {
				bars = append(bars, bar{c.Name, t})
				scale.low = min(scale.low, math.Floor(math.Log2(min(t.Ratio, t.AtLeast))))
				scale.high = max(scale.high, math.Ceil(math.Log2(max(t.Ratio, t.AtLeast))))
			}
		}
	}
	bottom := plotTop + len(bars)*rowHeight

	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img">
<style>%s</style>
<rect width="100%%" height="100%%" fill="#fff"/>
<text class="title" x="12" y="20">Speed as a multiple of the peer's</text>
<text class="soft" x="12" y="38">Logarithmic scale. The tick is the target: blue bars meet it and orange bars miss it.</text>
`, chartWidth, bottom+12, chartStyle)
	scale.draw(&svg, bottom)
	for i, b := range bars {
		b.draw(&svg, scale, plotTop+i*rowHeight, i == 0 || bars[i-1].caseName != b.caseName)
	}
	return svg.String() + "</svg>\n"
}

func (a axis) draw(svg *strings.Builder, bottom int) {
	for power := a.low; power <= a.high; power++ {
		class, ratio := "grid", math.Exp2(power)
		if power == 0 {
			class = "even"
		}
		fmt.Fprintf(svg, `<line class="%s" x1="%.1f" x2="%.1[2]f" y1="%d" y2="%d"/>`+"\n", class, a.x(ratio), plotTop, bottom)
		fmt.Fprintf(svg, `<text class="soft" x="%.1f" y="%d" text-anchor="middle">%.3gx</text>`+"\n", a.x(ratio), plotTop-6, ratio)
	}
}

func (b bar) draw(svg *strings.Builder, scale axis, top int, startsCase bool) {
	baseline := top + 14
	if startsCase {
		fmt.Fprintf(svg, `<text x="12" y="%d">%s</text>`+"\n", baseline, html.EscapeString(b.caseName))
	}
	fmt.Fprintf(svg, `<text class="soft" x="%d" y="%d" text-anchor="end">%s</text>`+"\n",
		plotLeft-10, baseline, html.EscapeString(b.Entrant+" vs "+b.Peer))
	class := "missed"
	if b.met() {
		class = "met"
	}
	even, end, target := scale.x(1), scale.x(b.Ratio), scale.x(b.AtLeast)
	fmt.Fprintf(svg, `<rect class="%s" x="%.1f" y="%d" width="%.1f" height="12"/>`+"\n", class, min(even, end), top+4, math.Abs(end-even))
	fmt.Fprintf(svg, `<line class="target" x1="%.1f" x2="%.1[1]f" y1="%d" y2="%d"/>`+"\n", target, top+2, top+18)
	fmt.Fprintf(svg, `<text x="%.1f" y="%d">%sx</text>`+"\n", max(even, end, target)+6, baseline, figure(b.Ratio))
}

package list

import "testing"

func TestHosts(t *testing.T) {
	const note = "read as a hosts file"
	run(t, Hosts, []listCase{
		{name: "names", text: "# a\n0.0.0.0 a.example # why\n 10.0.0.1\tb.example  c#d\n::\td_1.example.\n0 e.example\n",
			entries: "2:a.example|3:b.example|3:c|4:d_1.example|5:e.example", note: note},
		{name: "local names", text: "127.0.0.1 LocalHost mine\nfe80::1%lo0 localhost\nff02::2 ip6-allrouters\n0.0.0.0 0.0.0.0\n0.0.0.0 localhost.example\n",
			entries: "1:mine|5:localhost.example", note: "4 names such as localhost"},
		{name: "bare names", text: "! a\na.example\nbücher.example # b\n", entries: "2:a.example|3:bücher.example", note: note},
		{name: "other lines", text: "0.0.0.0 a.example\nsome words\n0.0.0.0\n0.0.0.0 http://b.example/\n0.0.0.0 .\n", entries: "1:a.example",
			warning: "f:2: left out what is neither an address nor a host's name; pass --format txt to take lines as they are (the first of 4)", note: note},
	})
}

func TestAdblock(t *testing.T) {
	run(t, Adblock, []listCase{
		{name: "rules", text: "[Adblock Plus 2.0]\n! a\n# b\n||a.example^\n@@||ok.a.example^|\n||b.example^$important\n",
			entries: "4:a.example|5:ok.a.example allowed|6:b.example", note: "2 hosts and 1 exception"},
		{name: "other kinds", text: "||a.example^\n||b.example^$third-party\n||c.example/ad^\n||d*.example^\n||e.example\n##.ad\nad.gif\n@@||f.example^$script\n",
			entries: "1:a.example", note: "left out 7 rules of other kinds, from line 2 on"},
		{name: "badfilter", text: "||a.example^\n||b.example^\n||a.example^$badfilter\n", entries: "2:b.example", note: "left out 2 rules"},
		{name: "mostly bare names", text: "a.example\n192.0.2.1\n||b.example^\n-ad.\n", entries: "1:a.example|2:192.0.2.1|3:b.example", note: "left out 1 rule"},
		{name: "which Adblock Plus reads otherwise", text: "[Adblock]\nad.gif\n", note: "left out 1 rule"},
	})
}

func TestHunspell(t *testing.T) {
	const note = "affixes are not applied"
	run(t, Hunspell, []listCase{
		{name: "stems", text: "5\nwalk/DGS\nthe\nkm\\/h/S\na lot\n7\n", entries: "2:walk|3:the|4:km/h|5:a lot|6:7", note: note},
		{name: "morphology", text: "3\ndrank st:drink\nfeet\t12\nEU:n/A po:noun\n", entries: "2:drank|3:feet|4:EU:n", note: note},
		{name: "remarks", text: "1 # words\n\tLicence\n/ more\n/\n# and more\nword\n", entries: "6:word", note: note},
		{name: "no count", text: "word/S\n", entries: "1:word", note: note},
	})
}

func TestRecognize(t *testing.T) {
	run(t, "", []listCase{
		{name: "a block list", text: "0.0.0.0\ta.example\n", entries: "1:a.example", note: "hosts file"},
		{name: "localhost", text: "127.0.0.1 localhost\n10.0.0.1 printer\n", entries: "2:printer", note: "hosts file"},
		{name: "by its name", file: "etc/HOSTS.gz", text: "10.0.0.1 printer\n", entries: "1:printer", note: "hosts file"},
		{name: "maybe hosts", text: "10.0.0.1 a.example\n", entries: "1:10.0.0.1 a.example", warning: "f:1: this looks like a hosts file"},
		{name: "addresses with labels", text: "127.0.0.1\tself\n10.0.0.1\tprinter\n", entries: "1:127.0.0.1=self|2:10.0.0.1=printer"},
		{name: "hosts among names", text: "a\nb\n0.0.0.0 c.example\n", entries: "1:a|2:b|3:0.0.0.0 c.example", warning: "f:3: a key looks like a line of a hosts file"},
		{name: "an Adblock header", text: "[Adblock Plus 2.0]\n||a.example^\n/ad/\n", entries: "2:a.example", note: "Adblock"},
		{name: "an Adblock title", text: "! Version: 1\n! Title: t\n/ad/\n||a.example^\n", entries: "4:a.example", note: "Adblock"},
		{name: "Adblock rules alone", text: "||a.example^\nb.example##.ad\n@@||c.example^\n", entries: "1:a.example|3:c.example allowed", note: "Adblock"},
		{name: "a rule among names", text: "a\n||b.example^\n", entries: "1:a|2:||b.example^", warning: "f:2: a key looks like an Adblock rule"},
		{name: "Hunspell", text: "2\nwalk/DGS\nthe\n", entries: "2:walk|3:the", note: "Hunspell"},
		{name: "Hunspell without flags", file: "en.dic", text: "2\nwalk\nthe\n", entries: "2:walk|3:the", note: "Hunspell"},
		{name: "a word processor's dictionary", file: "custom.dic", text: "walk\nthe\n", entries: "1:walk|2:the"},
		{name: "maybe Hunspell", text: "2\nwalk\nthe\n", entries: "1:2|2:walk|3:the", warning: "--format hunspell"},
		{name: "numbers", text: "2\n3\n5\n", entries: "1:2|2:3|3:5"},
		{name: "a JSON table", options: Options{Column: "k"}, text: `[{"k":"a"}]`, entries: "1:a"},
		{name: "a JSON Lines table", options: Options{Column: "k"}, text: "{\"k\":\"a\"}\n{\"k\":\"b\"}\n", entries: "1:a|2:b"},
	})
	run(t, Text, []listCase{
		{name: "the extension gives way", options: Options{ByName: true}, text: "0.0.0.0 a.example\n", entries: "1:a.example", note: "hosts file"},
		{name: "a choice does not", text: "# a b\n0.0.0.0 a.example\n", entries: "1:# a b|2:0.0.0.0 a.example"},
	})
}

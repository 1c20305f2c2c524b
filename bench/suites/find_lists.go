package suites

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/scan"
)

// findLists are what real lists look like.
var findLists = []struct {
	name string
	// likeGrep is set if the list asks for nothing but the plain search.
	likeGrep bool
	work     func(*harness.Case) findWork
}{
	{"short-keys", true, func(c *harness.Case) findWork {
		w := findInProse(c, 1000)
		w.keysPath = c.Derive("find-short.txt", func() []byte {
			return append(c.Read(w.keysPath), "@\n%\nTV\nok\nC++\nDNA\nsex\ngun\n"...)
		})
		return w
	}},
	{"frequent-words", true, findFrequentWords},
	{"frequent-whole-words", false, func(c *harness.Case) findWork {
		w := findFrequentWords(c)
		w.options = scan.WholeWords
		return w
	}},
	{"whole-words", false, func(c *harness.Case) findWork {
		w := findInProse(c, 10000)
		w.options = scan.WholeWords
		return w
	}},
	{"ascii-case", false, func(c *harness.Case) findWork {
		w := findInProse(c, 1000)
		w.mode = format.ASCII
		return w
	}},
	{"unicode-case", false, func(c *harness.Case) findWork {
		w := findInProse(c, 1000)
		w.mode = format.Unicode
		return w
	}},
	{"russian", true, findRussian},
	{"russian-unicode-case", false, func(c *harness.Case) findWork {
		w := findRussian(c)
		w.mode = format.Unicode
		return w
	}},
	{"chinese", true, findChinese},
	{"urls", true, findURLs},
	{"100-byte-texts", false, func(c *harness.Case) findWork {
		w := findInProse(c, 1000)
		w.piece = 100
		return w
	}},
}

const findListSize = 1000

func findJoinLines(lines []string) []byte { return []byte(strings.Join(lines, "\n") + "\n") }

// findWordCounts counts the matches of a pattern.
func findWordCounts(pattern string, text []byte) map[string]int {
	counts := map[string]int{}
	for _, word := range regexp.MustCompile(pattern).FindAll(text, -1) {
		counts[string(word)]++
	}
	return counts
}

// findShortProse returns the path of the first 8 MiB of the prose.
func findShortProse(c *harness.Case) string {
	return c.Derive("prose-8.txt", func() []byte { return c.Read(c.Path("prose.txt"))[:8<<20] })
}

func findFrequentWords(c *harness.Case) findWork {
	prose := findShortProse(c)
	return findWork{textPath: prose, keysPath: c.Derive("find-frequent.txt", func() []byte {
		counts := findWordCounts(`\b[a-z]+\b`, c.Read(prose))
		words := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
			return cmp.Or(counts[b]-counts[a], strings.Compare(a, b))
		})
		return findJoinLines(words[:findListSize])
	})}
}

func findRussian(c *harness.Case) findWork {
	return findInFortunes(c, "ru", "fortunes-ru", "ru/*.u8", `[а-яё]{4,}`)
}

func findChinese(c *harness.Case) findWork {
	return findInFortunes(c, "zh", "fortunes-zh", "*.u8", `\p{Han}{2,4}`)
}

// findInFortunes searches a Debian package's fortunes for a sample of their words.
func findInFortunes(c *harness.Case, language, debian, files, word string) findWork {
	text := c.Derive("fortunes-"+language+".txt", func() (all []byte) {
		paths, err := filepath.Glob("/usr/share/games/fortunes/" + files)
		c.Check(err)
		if len(paths) == 0 {
			c.Check(fmt.Errorf("no fortunes found: install Debian's %s", debian))
		}
		for _, path := range paths {
			all = append(all, c.Read(path)...)
		}
		return all
	})
	return findWork{textPath: text, keysPath: c.Derive("find-"+language+".txt", func() []byte {
		words := slices.Sorted(maps.Keys(findWordCounts(word, c.Read(text))))
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
		return findJoinLines(words[:findListSize])
	})}
}

// findURLs searches a made-up access log for a tenth of its URLs, which all
// start alike.
func findURLs(c *harness.Case) findWork {
	random, words := rand.New(rand.NewPCG(1, 1)), c.Lines(c.Path("find-10000.txt"))
	urls := make([]string, len(words))
	for i, word := range words {
		urls[i] = fmt.Sprintf("https://www.example.com/%s/%s.html", words[random.IntN(50)], word)
	}
	return findWork{
		keysPath: c.Derive("find-urls.txt", func() []byte { return findJoinLines(urls[:findListSize]) }),
		textPath: c.Derive("access-log.txt", func() []byte {
			var log bytes.Buffer
			for log.Len() < 16<<20 {
				fmt.Fprintf(&log, "192.0.2.%d - - [01/Mar/2026:12:%02d:%02d +0000] \"GET %s HTTP/1.1\" 200 %d\n",
					random.IntN(256), random.IntN(60), random.IntN(60), urls[random.IntN(len(urls))], random.IntN(100000))
			}
			return log.Bytes()
		}),
	}
}

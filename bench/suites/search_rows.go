package suites

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	coreruleset "github.com/corazawaf/coraza-coreruleset/v4"

	"github.com/triepack/triepack/bench/internal/harness"
)

// A row that the release won must lose no more than a tenth.
const searchNoLoss = 0.9

func searchRows() (rows []searchRow) {
	for _, size := range findSizes {
		rows = append(rows, searchRow{
			fmt.Sprintf("%d-rare-words", size), "Random words of five or more letters, in 8 MiB of English.",
			func(c *harness.Case) findWork { return searchRareWords(c, size) }, 1, searchNoLoss,
		})
	}
	paths := func(piece int) func(*harness.Case) findWork {
		return func(c *harness.Case) findWork {
			return findWork{keysPath: searchRuleFile(c, "lfi-os-files"), textPath: findShortProse(c), piece: piece}
		}
	}
	return append(rows, []searchRow{
		{"russian", "1,000 random words of Debian's Russian fortunes, in those.", findRussian, 1, searchNoLoss},
		{"firewall-phrases", "The OWASP rules' PHP error messages, in 8 MiB of English.", func(c *harness.Case) findWork {
			return findWork{keysPath: searchRuleFile(c, "php-errors"), textPath: findShortProse(c)}
		}, 1, searchNoLoss},
		{"frequent-words", "The 1,000 most frequent words of 8 MiB of English, in that.", findFrequentWords, 1.5, 3.6},
		{"english-dictionary", "The 123,000 words of Debian's largest list that 32 MiB of English uses most, in its first 8 MiB.", searchEnglish, 1, 2.4},
		{"chinese-dictionary", "The 349,000 words of jieba's dictionary, in Debian's Chinese fortunes.", searchChinese, 1, 2},
		{"paths-16-bytes", "The OWASP rules' file paths, in English cut into texts of 16 bytes.", paths(16), 1, 3.1},
		{"paths-100-bytes", "The OWASP rules' file paths, in English cut into texts of 100 bytes.", paths(100), 1.5, 0.97},
		{"near-misses", "The OWASP rules' PHP error messages, in 4 MiB of random ones less their last byte.", searchNearMisses, 0.7, 1.03},
	}...)
}

// searchRuleFile returns the path of a list of the distinct phrases in one of the OWASP rules' files.
func searchRuleFile(c *harness.Case, name string) string {
	return c.Derive("search-"+name+".txt", func() []byte {
		text, err := fs.ReadFile(coreruleset.FS, "@owasp_crs/"+name+".data")
		c.Check(err)
		phrases := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return line == "" || line[0] == '#' })
		slices.Sort(phrases)
		return findJoinLines(slices.Compact(phrases))
	})
}

func searchEnglish(c *harness.Case) findWork {
	return findWork{textPath: findShortProse(c), keysPath: c.Derive("search-english.txt", func() []byte {
		counts := findWordCounts(`[A-Za-z]+`, c.Read(c.Path("prose.txt")))
		words := strings.Fields(string(c.Read(c.Path("keys-all.txt"))))
		slices.SortStableFunc(words, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
		return findJoinLines(slices.Sorted(slices.Values(words[:123_000])))
	})}
}

func searchChinese(c *harness.Case) findWork {
	return findWork{textPath: findChinese(c).textPath, keysPath: c.Derive("search-jieba.txt", func() []byte {
		dictionary, err := os.ReadFile("/usr/lib/python3/dist-packages/jieba/dict.txt")
		if err != nil {
			c.Check(fmt.Errorf("%w: install Debian's python3-jieba", err))
		}
		var words []string
		for line := range strings.Lines(string(dictionary)) {
			word, _, _ := strings.Cut(line, " ")
			words = append(words, word)
		}
		slices.Sort(words)
		return findJoinLines(slices.Compact(words))
	})}
}

func searchNearMisses(c *harness.Case) findWork {
	keysPath := searchRuleFile(c, "php-errors")
	return findWork{keysPath: keysPath, textPath: c.Derive("search-near-misses.txt", func() []byte {
		random, phrases := rand.New(rand.NewPCG(1, 1)), c.Lines(keysPath)
		var text bytes.Buffer
		for text.Len() < 4<<20 {
			phrase := phrases[random.IntN(len(phrases))]
			text.Write(phrase[:len(phrase)-1])
		}
		return text.Bytes()
	})}
}

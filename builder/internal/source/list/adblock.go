package list

import (
	"bytes"

	"github.com/triepack/triepack/builder/internal/source/lazy"
)

// A rule is an Adblock filter for a whole host: "||name^", or "@@||name^" for an exception.
type rule struct {
	name      []byte
	exception bool
	options   []byte // after the $
}

func parseRule(line []byte) (r rule, ok bool) {
	line, r.exception = bytes.CutPrefix(line, []byte("@@"))
	line, r.options, _ = bytes.Cut(line, []byte{'$'})
	line, anchored := bytes.CutPrefix(line, []byte("||"))
	r.name, ok = bytes.CutSuffix(bytes.TrimSuffix(line, []byte{'|'}), []byte{'^'})
	return r, ok && anchored && isHostName(r.name)
}

// isUnconditional is false for options such as third-party, without which the rule would block too much.
func (r rule) isUnconditional() bool {
	for option := range bytes.SplitSeq(r.options, []byte{','}) {
		if len(option) > 0 && string(option) != "important" && string(option) != "all" {
			return false
		}
	}
	return true
}

var (
	adblockHeader = lazy.Regexp(`^\[(?i:adblock|ublock|adguard)[^\]\n]*\]`)
	adblockTitle  = lazy.Regexp(`^(?:!.*\n)*?! ?Title:`)
	// filterSyntax finds a host's anchor, an exception or a rule that hides elements.
	filterSyntax = lazy.Regexp(`^(?:@@\|*|\|\|)[^\s|]|^[\w.,~*-]+#[@?$]?#\S`)
)

func (r *reader) isAdblock(lines lineSample) bool {
	text := trim(r.text)
	if adblockHeader().Match(text) || adblockTitle().Match(text) && bytes.Contains(text, []byte("\n||")) {
		return true
	}
	hostRules := lines.mostly(filterSyntax().Match).filter(func(line []byte) bool {
		rule, ok := parseRule(line)
		return ok && isDomain(rule.name)
	})
	return len(hostRules) > 0
}

// eachFilter visits the lines that are neither comments nor a header. "##" starts a filter.
func (r *reader) eachFilter(visit func(filter []byte, number int) error) error {
	return r.eachLine(func(line []byte, number int) error {
		line = trim(line)
		if len(line) == 0 || line[0] == '!' || line[0] == '[' && adblockHeader().Match(line) ||
			line[0] == '#' && (len(line) == 1 || isBlank(line[1])) {
			return nil
		}
		return visit(line, number)
	})
}

// surveyFilters returns the filters that a $badfilter cancels, and whether a
// bare name stands for its host. To Adblock Plus it is a part of any URL, but
// lists for other blockers consist mostly of such names.
func (r *reader) surveyFilters() (cancelled map[string]bool, bareNames bool) {
	cancelled = map[string]bool{}
	bare, anchored := 0, 0
	_ = r.eachFilter(func(filter []byte, _ int) error {
		if target, ok := bytes.CutSuffix(filter, []byte("badfilter")); ok {
			cancelled[string(bytes.TrimRight(target, "$,"))] = true
		} else if isBareName(filter) {
			bare++
		} else if rule, ok := parseRule(filter); ok && rule.isUnconditional() {
			anchored++
		}
		return nil
	})
	return cancelled, bare > anchored && !adblockHeader().Match(trim(r.text))
}

func isBareName(filter []byte) bool {
	return isHostName(filter) && bytes.IndexByte(filter, '.') > 0 && isAlphanumeric(rune(filter[len(filter)-1]))
}

func (r *reader) readAdblock() error {
	cancelled, bareNames := r.surveyFilters()
	var hosts, exceptions int
	var leftOut tally
	err := r.eachFilter(func(filter []byte, number int) error {
		parsed, ok := parseRule(filter)
		if bareNames && isBareName(filter) {
			parsed, ok = rule{name: filter}, true
		}
		switch {
		case !ok || !parsed.isUnconditional() || cancelled[string(filter)]:
			leftOut.note(number)
			return nil
		case parsed.exception:
			exceptions++
		default:
			hosts++
		}
		return r.emit(Entry{Key: parsed.name, Allowed: parsed.exception, Line: number})
	})
	summary := "read as an Adblock list, with " + count(hosts, "host") + " and " + count(exceptions, "exception")
	if leftOut.count == 0 {
		r.notef("%s", summary)
	} else {
		r.notef("%s; left out %s of other kinds, from line %d on", summary, count(leftOut.count, "rule"), leftOut.firstLine)
	}
	return err
}

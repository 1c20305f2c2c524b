package list

import (
	"bytes"
	"net/netip"
	"slices"
	"strings"
	"unicode/utf8"
)

// readHosts takes the names from lines such as "0.0.0.0 a.example b.example # why".
// A name may also stand alone, as it does in many lists that go by the same name.
func (r *reader) readHosts() error {
	var address []byte // the last one seen, which a block list repeats on every line
	local := 0
	err := r.eachLine(func(line []byte, number int) error {
		if line = hostsContent(line); len(line) == 0 {
			return nil
		}
		first, names := cutWord(line)
		switch {
		case bytes.Equal(first, address) || isAddress(first):
			address = first
		case len(names) == 0:
			names = first
		default:
			names = nil
		}
		if len(names) == 0 {
			r.notHosts.note(number)
		}
		for len(names) > 0 {
			var name []byte
			name, names = cutWord(names)
			switch name = bytes.TrimSuffix(name, []byte{'.'}); {
			case isLocal(name):
				local++
			case !isHostName(name):
				r.notHosts.note(number)
			default:
				if err := r.emit(Entry{Key: name, Line: number}); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if local > 0 {
		r.notef("read as a hosts file, without its addresses and %s such as localhost", count(local, "name"))
	} else {
		r.notef("read as a hosts file, without its addresses")
	}
	return err
}

// hostsContent returns a line without its comment. Lists that serve ad blockers too use "!" for one.
func hostsContent(line []byte) []byte {
	if comment := bytes.IndexByte(line, '#'); comment >= 0 {
		line = line[:comment]
	}
	if line = trim(line); hasPrefix(line, "!") {
		return nil
	}
	return line
}

func isAddress(word []byte) bool {
	_, ok := parseAddress(word)
	return ok
}

func parseAddress(word []byte) (netip.Addr, bool) {
	if len(word) == 0 || !isDigit(word[len(word)-1]) && bytes.IndexByte(word, ':') < 0 {
		return netip.Addr{}, false
	}
	if string(word) == "0" { // short for 0.0.0.0, to keep a big file small
		return netip.IPv4Unspecified(), true
	}
	address, err := netip.ParseAddr(string(word))
	return address, err == nil
}

// parseHostsLine returns a line's address and first name, if only names follow the address.
func parseHostsLine(line []byte) (address netip.Addr, name []byte, ok bool) {
	first, rest := cutWord(hostsContent(line))
	address, ok = parseAddress(first)
	names := bytes.Fields(rest)
	if !ok || len(names) == 0 || slices.ContainsFunc(names, func(name []byte) bool { return !isHostName(name) }) {
		return address, nil, false
	}
	return address, names[0], true
}

// isHostName admits underscores and letters beyond ASCII, as published lists do.
func isHostName(name []byte) bool {
	for _, b := range name {
		if !hostNameBytes[b] {
			return false
		}
	}
	return len(name) > 0 && name[0] != '.'
}

var hostNameBytes = func() (set [256]bool) {
	for b := range set {
		set[b] = b >= utf8.RuneSelf || isAlphanumeric(rune(b)) || b == '.' || b == '-' || b == '_'
	}
	return set
}()

// isDomain wants a dot and a last label of letters, which sets a name apart from a word or a number.
func isDomain(name []byte) bool {
	return isHostName(name) && bytes.IndexByte(name, '.') > 0 && !isDigit(name[len(name)-1])
}

// localNames stand at the top of a hosts file for the system's sake, and are not there to be blocked.
var localNames = strings.Fields(`localhost localhost.localdomain localhost4 localhost4.localdomain4
	localhost6 localhost6.localdomain6 local broadcasthost loopback 0.0.0.0
	ip6-localhost ip6-loopback ip6-localnet ip6-mcastprefix ip6-allnodes ip6-allrouters ip6-allhosts`)

func isLocal(name []byte) bool {
	if len(name) == 0 || strings.IndexByte("lib0LIB", name[0]) < 0 {
		return false
	}
	return slices.ContainsFunc(localNames, func(local string) bool {
		return len(local) == len(name) && bytes.EqualFold(name, []byte(local))
	})
}

// isHosts wants more than addresses with names, which may be keys with values:
// localhost, domains that are sent nowhere, or the file's usual name.
func (r *reader) isHosts(lines lineSample) bool {
	entries := lines.mostly(func(line []byte) bool {
		_, _, ok := parseHostsLine(line)
		return ok
	})
	blocked, domains := 0, 0
	for _, entry := range entries {
		address, name, _ := parseHostsLine(entry.text)
		if address.IsLoopback() && bytes.EqualFold(name, []byte("localhost")) {
			return true
		}
		if isDomain(name) {
			domains++
			if address.IsLoopback() || address.IsUnspecified() {
				blocked++
			}
		}
	}
	if 2*blocked > len(entries) || len(entries) > 0 && PlainName(r.name) == "hosts" {
		return true
	}
	if 2*domains > len(entries) {
		r.warnf(entries[0].number, "this looks like a hosts file, but its addresses are read as keys or parts of them; "+
			"pass --format hosts to take only the names, or else --format txt or tsv")
		r.literal = true // One warning is enough.
	}
	return false
}

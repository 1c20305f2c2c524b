package list

// readLines takes each line for a key.
func (r *reader) readLines() error {
	if !r.literal {
		r.warnOfShape()
	}
	return r.eachLine(func(line []byte, number int) error {
		line = r.withoutComment(line, number)
		key := r.field(line)
		if len(key) == 0 {
			return nil
		}
		r.inspectKey(line, number)
		if !r.literal {
			r.inspectComment(line, number)
			r.inspectLineEnd(line, number)
			r.inspectRule(trim(line), number)
		}
		return r.emit(Entry{Key: key, Line: number})
	})
}

// eachLine visits the lines that are neither empty nor marked as comments.
func (r *reader) eachLine(visit func(line []byte, number int) error) error {
	rows := r.rows("")
	for rows.next() {
		if err := visit(rows.cells[0], rows.line); err != nil {
			return err
		}
	}
	r.seams = rows.seams
	return nil
}

// inspectRule notes a line of a block list that stands among plain keys.
func (r *reader) inspectRule(line []byte, number int) {
	switch {
	case hasPrefix(line, "||"), hasPrefix(line, "@@||"):
		if rule, ok := parseRule(line); ok && isDomain(rule.name) {
			r.adblockRules.note(number)
		}
	case hasPrefix(line, "0.0.0.0"), hasPrefix(line, "127.0.0.1"):
		if _, name, ok := parseHostsLine(line); ok && isDomain(name) {
			r.hostsLines.note(number)
		}
	case hasPrefix(line, "*.") && isDomain(line[2:]):
		r.wildcards.note(number)
	}
}

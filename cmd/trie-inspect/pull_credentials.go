package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxCredentialBytes bounds a file of headers or a key's file.
const maxCredentialBytes = 1 << 20

// readHeaders takes each "Name: value", and the lines of each "@FILE". Its errors
// quote neither.
func readHeaders(args []string) (http.Header, error) {
	header := http.Header{}
	for _, arg := range args {
		source, text := "--header", arg
		if path, ok := strings.CutPrefix(arg, "@"); ok {
			var err error
			if text, err = readCredential(path); err != nil {
				return nil, err
			}
			source = path
		}
		if strings.TrimSpace(text) == "" {
			return nil, fmt.Errorf("%s: no header is given", source)
		}
		for _, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
			name, value, _ := strings.Cut(line, ":")
			name, value = strings.TrimSpace(name), strings.TrimSpace(value)
			switch {
			case strings.TrimSpace(line) == "":
			case name == "" || value == "":
				return nil, fmt.Errorf("%s: a header takes the form 'Name: value', as in 'Authorization: Bearer TOKEN'", source)
			default:
				header.Add(name, value)
			}
		}
	}
	return header, nil
}

// readPublicKeys takes each argument for a file's name, or else for a key.
func readPublicKeys(args []string) (keys []string, _ error) {
	for _, arg := range args {
		key, err := readCredential(arg)
		if errors.Is(err, fs.ErrNotExist) && strings.HasPrefix(arg, "RW") {
			key, err = arg, nil
		}
		if err != nil {
			return nil, fmt.Errorf("--public-key: %w", err)
		}
		keys = append(keys, key)
	}
	return keys, nil
}

// readCredential heeds a byte order mark, which PowerShell and Notepad write.
func readCredential(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := io.ReadAll(transform.NewReader(io.LimitReader(file, maxCredentialBytes), unicode.BOMOverride(transform.Nop)))
	return string(text), err
}

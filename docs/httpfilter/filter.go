package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/scan"
)

const maxBody = 1 << 20

// filter refuses each request whose body holds a word of the live pack, and
// passes the others on to next.
func filter(words *loader.Watcher, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			http.Error(w, err.Error(), http.StatusRequestEntityTooLarge)
		} else if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else if reason, blocked := check(words, body); blocked {
			http.Error(w, reason, http.StatusForbidden)
		} else {
			r.Body = io.NopCloser(bytes.NewReader(body))
			next.ServeHTTP(w, r)
		}
	})
}

// check holds its snapshot for the scan alone, so that a slow client keeps no
// old version in memory.
func check(words *loader.Watcher, body []byte) (reason string, blocked bool) {
	pack := words.Acquire()
	defer pack.Release()
	for m := range pack.Find(body, scan.WholeWords) {
		// An id means something only to the snapshot that gave it.
		category, _ := pack.Value(m.Key)
		return fmt.Sprintf("blocked: %q %s", pack.Key(m.Key), category), true
	}
	return "", false
}

// status tells a deployment which version this process serves.
func status(words *loader.Watcher) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		s := words.Status()
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		fmt.Fprintf(w, "generation %d\nchecksum %016x\n", s.Generation, s.Checksum)
		if s.Err != nil {
			fmt.Fprintf(w, "error %v\n", s.Err)
		}
	})
}

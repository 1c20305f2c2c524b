// Command httpfilter is an example of a server with a live block list. It
// echoes each POST whose body holds no listed word.
//
//	go run ./docs/httpfilter block.trie
package main

import (
	"flag"
	"io"
	"log"
	"net/http"
	"time"

	"github.com/triepack/triepack/loader"
)

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the `address` to serve on")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: httpfilter [-listen ADDRESS] PACK")
	}
	words, err := loader.Watch(flag.Arg(0), loader.WatchOptions{
		OnReload: func(s loader.Status) { log.Printf("now using %016x", s.Checksum) },
		OnError:  func(err error) { log.Printf("keeping the last good list: %v", err) },
	})
	if err != nil {
		log.Fatal(err)
	}
	server := &http.Server{Addr: *address, Handler: routes(words), ReadTimeout: time.Minute}
	log.Fatal(server.ListenAndServe())
}

func routes(words *loader.Watcher) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /", filter(words, http.HandlerFunc(echo)))
	mux.Handle("GET /status", status(words))
	return mux
}

func echo(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	if _, err := io.Copy(w, r.Body); err != nil {
		log.Print(err)
	}
}

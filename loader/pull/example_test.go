package pull_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"time"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/loader"
	"github.com/triepack/triepack/loader/pull"
)

func Example() {
	// Any static web server will do.
	published, _ := dialects.Bytes("json")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", `"1"`)
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(published))
	}))
	defer server.Close()
	dir, _ := os.MkdirTemp("", "packs")
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "json.trie")

	puller, err := pull.New(server.URL+"/json.trie", path, pull.Options{})
	if err != nil {
		log.Panic(err)
	}
	for range 2 {
		status, err := puller.Pull(context.Background())
		fmt.Println("updated:", status.Updated, "error:", err)
	}

	watcher, err := loader.Watch(path, loader.WatchOptions{})
	if err != nil {
		log.Panic(err)
	}
	defer watcher.Close()
	fmt.Println("in step:", watcher.Status().Checksum == puller.Status().Checksum)
	// Output:
	// updated: true error: <nil>
	// updated: false error: <nil>
	// in step: true
}

// A service keeps its pack in step in the background.
func ExamplePuller_Run() {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	url, path, key := os.Getenv("PACK_URL"), os.Getenv("PACK_PATH"), os.Getenv("PACK_PUBLIC_KEY")

	puller, err := pull.New(url, path, pull.Options{PublicKeys: []string{key}})
	if err != nil {
		log.Panic(err)
	}
	go func() {
		err := puller.Run(ctx, time.Minute, func(s pull.Status) { log.Printf("%+v", s) })
		log.Println("stopped pulling:", err)
	}()
}

package loader_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/loader"
)

// publish builds a pack of one key, and puts it at path by rename.
func publish(path, key string) {
	b := builder.New(builder.Options{})
	if err := errors.Join(b.Add(key), b.WriteFile(path)); err != nil {
		log.Fatal(err)
	}
}

func tempPath() (path string, remove func()) {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	return filepath.Join(dir, "words.trie"), func() { _ = os.RemoveAll(dir) }
}

func ExampleOpen() {
	path, remove := tempPath()
	defer remove()
	publish(path, "apple")

	pack, err := loader.Open(path)
	if err != nil {
		fmt.Println(err)
		return
	}
	defer pack.Close()
	fmt.Println(pack.LookupString("apple"))
	// Output: 0 true
}

func ExampleOpenFS() {
	pack, err := loader.OpenFS(os.DirFS("../dialects"), "json.trie") // or an embed.FS
	if err != nil {
		fmt.Println(err)
		return
	}
	defer pack.Close()
	fmt.Println(pack.Name())
	// Output: json
}

func ExampleFromBytes_refusal() {
	_, err := loader.FromBytes([]byte("apple\ncherry\n"))
	fmt.Println(errors.Is(err, format.ErrNotPack))
	if fault, ok := errors.AsType[*format.Error](err); ok {
		fmt.Println(fault.Section, fault.Offset)
	}
	// Output:
	// true
	// header 4
}

func ExampleWatch() {
	path, remove := tempPath()
	defer remove()
	publish(path, "apple")

	reloaded := make(chan loader.Status, 1)
	watcher, err := loader.Watch(path, loader.WatchOptions{
		OnReload: func(status loader.Status) { reloaded <- status },
		OnError:  func(err error) { log.Print(err) },
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer watcher.Close()

	before := watcher.Acquire()
	defer before.Release()

	publish(path, "cherry")
	fmt.Println("generation", (<-reloaded).Generation)

	after := watcher.Acquire()
	defer after.Release()
	fmt.Println(before.Key(0), after.Key(0))
	// Output:
	// generation 2
	// apple cherry
}

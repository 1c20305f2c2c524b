package pull

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// packOf returns a pack of one key, whose value has the given size.
func packOf(t *testing.T, key string, size int) []byte {
	t.Helper()
	b := builder.New(builder.Options{})
	must(t, b.AddValue(key, strings.Repeat("v", size)))
	return packtest.Build(t, b)
}

// withHeaderByte returns a sound copy of a pack with one byte of its header changed.
func withHeaderByte(t *testing.T, pack []byte, offset int, value byte) []byte {
	t.Helper()
	_, fields := section.Salvage(pack)
	changed := slices.Clone(pack)
	for _, field := range fields {
		if field.Name == "header" {
			changed[field.Offset+offset] = value
		}
	}
	section.Seal(changed)
	return changed
}

func flipped(data []byte) []byte {
	data = slices.Clone(data)
	data[len(data)-1] ^= 1
	return data
}

// A site is a web server on the loopback address, and a folder to pull into.
type site struct {
	*httptest.Server
	t    *testing.T
	path string

	mutex    sync.Mutex
	handlers map[string]http.HandlerFunc
	requests []*http.Request
}

const packName, signatureName = "/p.trie", "/p.trie.minisig"

func newSite(t *testing.T) *site {
	s := &site{t: t, path: filepath.Join(t.TempDir(), "p.trie"), handlers: map[string]http.HandlerFunc{}}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mutex.Lock()
		s.requests = append(s.requests, r.Clone(r.Context()))
		handler := s.handlers[r.URL.Path]
		s.mutex.Unlock()
		if handler == nil {
			handler = http.NotFound
		}
		handler(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *site) handle(name string, handler http.HandlerFunc) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.handlers[name] = handler
}

// publish serves a file as an object store does, with a tag made from its content.
func (s *site) publish(name string, data []byte) {
	s.handle(name, static(data, fmt.Sprintf(`"%x"`, crc32.ChecksumIEEE(data)), time.Time{}))
}

func static(data []byte, tag string, modified time.Time) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if tag != "" {
			w.Header().Set("ETag", tag)
		}
		http.ServeContent(w, r, "", modified, bytes.NewReader(data))
	}
}

// takeRequests returns the requests since the last call.
func (s *site) takeRequests() []*http.Request {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	requests := s.requests
	s.requests = nil
	return requests
}

// puller stands for a new process.
func (s *site) puller(options Options) *Puller {
	s.t.Helper()
	p, err := New(s.URL+packName, s.path, options)
	must(s.t, err)
	return p
}

// wantPull expects a success that leaves this pack in the file.
func (s *site) wantPull(p *Puller, updated bool, pack []byte) Status {
	s.t.Helper()
	status, err := p.Pull(s.t.Context())
	if err != nil || status.Updated != updated || len(status.Warnings) > 0 {
		s.t.Fatalf("got %+v; want a success with Updated=%v", status, updated)
	}
	s.wantFile(pack)
	return status
}

// wantFile expects this pack, its record, and nothing else.
func (s *site) wantFile(pack []byte) {
	s.t.Helper()
	got, err := os.ReadFile(s.path)
	must(s.t, err)
	entries, err := os.ReadDir(filepath.Dir(s.path))
	must(s.t, err)
	if !bytes.Equal(got, pack) || len(entries) != 2 {
		s.t.Fatalf("the right pack is in place: %v; the folder holds %v", bytes.Equal(got, pack), entries)
	}
}

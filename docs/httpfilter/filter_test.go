package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/deploytest"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

func blockList(t *testing.T, word, category string) []byte {
	t.Helper()
	b := builder.New(builder.Options{Case: format.Unicode})
	if err := b.AddValue(word, category); err != nil {
		t.Fatal(err)
	}
	return packtest.Build(t, b)
}

// ask returns the status code and body of the answer.
func ask(t *testing.T, server *httptest.Server, method, path, body string) string {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, server.URL+path, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	response, err := server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%d %s", response.StatusCode, strings.TrimSpace(string(answer)))
}

func TestFilterFollowsItsList(t *testing.T) {
	path := filepath.Join(t.TempDir(), "block.trie")
	deploytest.Rename(t, path, blockList(t, "casino", "gambling"))
	words, err := loader.Watch(path, loader.WatchOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer words.Close()
	server := httptest.NewServer(routes(words))
	defer server.Close()

	post := func(body, want string) {
		t.Helper()
		if got := ask(t, server, http.MethodPost, "/", body); got != want {
			t.Errorf("posting %.40q: got %.80q, want %q", body, got, want)
		}
	}
	awaitStatus := func(part string) {
		t.Helper()
		for began := time.Now(); !strings.Contains(ask(t, server, http.MethodGet, "/status", ""), part); time.Sleep(5 * time.Millisecond) {
			if time.Since(began) > 30*time.Second {
				t.Fatalf("the status never showed %q", part)
			}
		}
	}
	post("Best CASINO in town", `403 blocked: "casino" gambling`)
	post("casinos and a jackpot", "200 casinos and a jackpot")
	post(strings.Repeat("x", maxBody+1), "413 http: request body too large")

	deploytest.Rename(t, path, blockList(t, "jackpot", "prizes"))
	awaitStatus("generation 2")
	post("Best CASINO in town", "200 Best CASINO in town")
	post("casinos and a jackpot", `403 blocked: "jackpot" prizes`)

	deploytest.Write(t, path, []byte("a list, where its pack should be"))
	awaitStatus("not a pack")
	post("casinos and a jackpot", `403 blocked: "jackpot" prizes`)
}

//go:build linux

package main

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/testkit/packtest"
)

// wantPull runs pull to its end, and wants a status and a text among what it prints.
func wantPull(t *testing.T, env []string, status int, text string, args ...string) {
	t.Helper()
	cmd := command(t, append([]string{"pull"}, args...)...)
	cmd.Env = append(os.Environ(), env...)
	output, _ := cmd.CombinedOutput()
	if got := cmd.ProcessState.ExitCode(); got != status || !bytes.Contains(output, []byte(text)) || bytes.Contains(output, []byte("s3cret")) {
		t.Errorf("%q: status %d and %q; want %d and %q, and no token", args, got, output, status, text)
	}
}

func TestPullOnce(t *testing.T) {
	data := packtest.List(t, format.Exact, "cat")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer s3cret" {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		http.ServeContent(w, r, "", time.Unix(1e9, 0), bytes.NewReader(data))
	}))
	defer server.Close()
	dir := t.TempDir()
	pack, list := filepath.Join(dir, "p.trie"), deploy(t, filepath.Join(dir, "list.txt"), []byte("cat\n"))
	const header = "Authorization: Bearer s3cret"
	fromPowerShell := must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(header + "\r\n\r\n")))
	token := deploy(t, filepath.Join(dir, "token"), fromPowerShell)

	for _, c := range []struct {
		status int
		text   string
		args   []string
	}{
		{2, "answered 401 Unauthorized", nil},
		{2, `"ok":false,"updated":false,"checksum":null,"last_success":null,"pulls":1,"updates":0,"failures":1,`, []string{"--json"}},
		{0, "updated " + pack, []string{"--header", header}},
		{0, pack + " is up to date", []string{"--header", "@" + token}},
		{0, `"consecutive_failures":0,"bytes":0}`, []string{"--header", header, "--json"}},
		{2, "takes one URL", []string{"--header", "Token:", "s3cret"}},
		{2, "takes the form 'Name: value'", []string{"--header", "s3cret"}},
		{2, "--public-key: open : no such file", []string{"--public-key", ""}},
		{2, "not a minisign public key", []string{"--public-key", token}},
		{2, "--every takes a duration above zero", []string{"--every", "0s"}},
		{2, "looks like a source", []string{"-o", list}},
		{2, "name the pack's file", []string{"-o", "-"}},
	} {
		wantPull(t, nil, c.status, c.text, append([]string{server.URL, "-o", pack}, c.args...)...)
	}
	if !bytes.Equal(must(os.ReadFile(pack)), data) {
		t.Error("the file is not the server's pack")
	}
}

func TestPullFollowsTheProxyVariables(t *testing.T) {
	data := packtest.List(t, format.Exact, "cat")
	origin := httptest.NewServer(http.NotFoundHandler())
	defer origin.Close()
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(data) }))
	defer proxy.Close()
	// Go sends nothing for "localhost" or 127.0.0.1 to a proxy, but it does for this spelling.
	args := []string{strings.Replace(origin.URL, "127.0.0.1", "LOCALHOST", 1), "-o", filepath.Join(t.TempDir(), "p.trie")}
	wantPull(t, []string{"HTTP_PROXY=" + proxy.URL, "NO_PROXY=", "no_proxy="}, 0, "updated", args...)
	wantPull(t, []string{"HTTP_PROXY=" + proxy.URL, "NO_PROXY=*"}, 2, "404 Not Found", args...)
}

//go:build linux

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/loader"
)

// fleetTool finds a program, or skips the test unless CI demands it.
func fleetTool(t *testing.T, name string) string {
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	if os.Getenv("TRIEPACK_REQUIRE_NGINX") != "" {
		t.Fatalf("%s is not installed", name)
	}
	t.Skipf("%s is not installed", name)
	return ""
}

const nginxConfig = `
daemon off;
master_process off;
pid nginx.pid;
error_log error.log;
events {}
http {
	log_format brief '$uri $status';
	access_log access.log brief;
	client_body_temp_path temp;
	proxy_temp_path temp;
	fastcgi_temp_path temp;
	uwsgi_temp_path temp;
	scgi_temp_path temp;
	server {
		listen %s;
		root www;
		if ($http_authorization != "Bearer s3cret") { return 401; }
	}
}
`

// startNginx serves dir/www on a free port of the loopback address, and returns its URL.
func startNginx(t *testing.T, dir string) string {
	probe := must(net.Listen("tcp", "127.0.0.1:0"))
	probe.Close()
	config := deploy(t, filepath.Join(dir, "nginx.conf"), fmt.Appendf(nil, nginxConfig, probe.Addr()))
	nginx := exec.Command(fleetTool(t, "nginx"), "-p", dir, "-c", config, "-e", "error.log")
	if err := nginx.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = nginx.Process.Kill()
		_ = nginx.Wait()
	})
	// nginx writes this file once the port is its own.
	for began := time.Now(); time.Since(began) < patience; time.Sleep(time.Millisecond) {
		if _, err := os.Stat(filepath.Join(dir, "nginx.pid")); err == nil {
			return "http://" + probe.Addr().String()
		}
	}
	log, _ := os.ReadFile(filepath.Join(dir, "error.log"))
	t.Fatalf("nginx did not start: %s", log)
	return ""
}

// A publisher signs with minisign, and puts files where nginx serves them.
type publisher struct {
	t        *testing.T
	dir      string
	minisign string
	date     time.Time
}

func (p *publisher) run(args ...string) {
	cmd := exec.Command(p.minisign, args...)
	cmd.Dir = p.dir
	if output, err := cmd.CombinedOutput(); err != nil {
		p.t.Fatalf("minisign %q: %v: %s", args, err, output)
	}
}

func (p *publisher) sign(key string, pack []byte) []byte {
	draft := deploy(p.t, filepath.Join(p.dir, "draft"), pack)
	p.run("-S", "-s", key+".key", "-m", draft)
	return must(os.ReadFile(draft + ".minisig"))
}

// publish dates each version a second after the last, so that the test need not wait.
func (p *publisher) publish(pack, signature []byte) {
	served := filepath.Join(p.dir, "www", "p.trie")
	if signature == nil {
		os.Remove(served + ".minisig")
	} else {
		deploy(p.t, served+".minisig", signature)
	}
	p.date = p.date.Add(time.Second)
	draft := deploy(p.t, filepath.Join(p.dir, "draft"), pack)
	if os.Chtimes(draft, p.date, p.date) != nil || os.Rename(draft, served) != nil {
		p.t.Fatal("could not publish")
	}
}

const fleetKeys = 500

// fleetPack has ids and values that depend on n, so that no mix of two versions passes for one.
func fleetPack(t *testing.T, n int) []byte {
	b := builder.New(builder.Options{})
	for id := range fleetKeys {
		if err := b.AddValue(fmt.Sprintf("<%d>", (id+n)%fleetKeys), strconv.Itoa(n)); err != nil {
			t.Fatal(err)
		}
	}
	return packtest.Build(t, b)
}

// queryFleet returns the version that answered, or -1 for answers that fit none.
func queryFleet(watcher *loader.Watcher) int64 {
	pack := watcher.Acquire()
	defer pack.Release()
	n, _ := pack.IntValue(0)
	var keys []int64
	for m := range pack.Find([]byte("<7> <499>, <500> <0>")) {
		if value, _ := pack.IntValue(m.Key); value == n {
			keys = append(keys, (int64(m.Key)+n)%fleetKeys)
		}
	}
	if !slices.Equal(keys, []int64{7, 499, 0}) {
		return -1
	}
	return n
}

// awaitPull reads the lines of pull --json until one has the text in its error, or
// for no text, until one tells of an update.
func awaitPull(p *process, text string) {
	p.t.Helper()
	for {
		var line struct {
			Updated bool
			Error   string
		}
		raw, err := p.stdout.ReadBytes('\n')
		if err != nil || json.Unmarshal(raw, &line) != nil || line.Updated && text != "" {
			p.t.Fatalf("waiting for %q: got %q, %v", text, raw, err)
		}
		if line.Updated || text != "" && strings.Contains(line.Error, text) {
			return
		}
	}
}

// Even versions are good. Odd ones come spoiled in some way, and must never answer.
func TestAFleetFollowsNginxAndGivesNoWrongAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("starts nginx and minisign")
	}
	dir := t.TempDir()
	site := &publisher{t: t, dir: dir, minisign: fleetTool(t, "minisign"), date: time.Unix(1e9, 0)}
	if err := os.Mkdir(filepath.Join(dir, "www"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, key := range []string{"ours", "theirs"} {
		site.run("-G", "-W", "-p", key+".pub", "-s", key+".key")
	}
	release := func(n int) {
		pack := fleetPack(t, n)
		site.publish(pack, site.sign("ours", pack))
	}
	release(0)
	local := filepath.Join(t.TempDir(), "p.trie")
	args := []string{startNginx(t, dir) + "/p.trie", "-o", local, "--public-key", filepath.Join(dir, "ours.pub"), "--header", "Authorization: Bearer s3cret"}
	wantPull(t, nil, 0, "updated", args...)
	wantPull(t, nil, 0, "up to date", args...)

	watcher := must(loader.Watch(local, loader.WatchOptions{OnError: func(err error) { t.Errorf("the watcher met %v", err) }}))
	defer watcher.Close()
	var newest atomic.Int64
	var load sync.WaitGroup
	ctx, stop := context.WithTimeout(t.Context(), patience)
	defer load.Wait()
	defer stop()
	for range 2 {
		load.Go(func() {
			for last := int64(0); ctx.Err() == nil; runtime.Gosched() {
				n := queryFleet(watcher)
				if n < last || n%2 != 0 {
					t.Errorf("version %d answered after %d", n, last)
					stop()
				}
				last = n
				newest.Store(n)
			}
		})
	}

	puller := start(t, slices.Concat([]string{"pull", "--every", "5ms", "--json"}, args)...)
	for i, c := range []struct {
		cause string
		spoil func(pack, signature []byte) (_, _ []byte)
	}{
		{"wrong checksum", func(p, s []byte) (_, _ []byte) { p[len(p)/2] ^= 1; return p, s }},
		{"truncated pack", func(p, s []byte) (_, _ []byte) { return p[:len(p)/2], s }},
		{"login page", func(_, s []byte) (_, _ []byte) { return []byte("<html>Please sign in"), s }},
		{"minisig: the server answered 404", func(p, _ []byte) (_, _ []byte) { return p, nil }},
		{"not among those given", func(p, _ []byte) (_, _ []byte) { return p, site.sign("theirs", p) }},
		{"not of these bytes", func(p, _ []byte) (_, _ []byte) { return p, site.sign("ours", fleetPack(t, 0)) }},
	} {
		bad, good := fleetPack(t, 2*i+1), 2*i+2
		site.publish(c.spoil(bad, site.sign("ours", bad)))
		awaitPull(puller, c.cause)
		release(good)
		awaitPull(puller, "")
		for newest.Load() != int64(good) {
			if time.Sleep(time.Millisecond); ctx.Err() != nil {
				t.Fatalf("version %d never answered", good)
			}
		}
	}

	if err := puller.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	messages := string(must(io.ReadAll(puller.stderr)))
	if err := puller.cmd.Wait(); err != nil || strings.Contains(messages, "s3cret") {
		t.Errorf("pull ended with %v after %q", err, messages)
	}
	if log := string(must(os.ReadFile(filepath.Join(dir, "access.log")))); !strings.HasPrefix(log, "/p.trie 200\n/p.trie.minisig 200\n/p.trie 304\n") {
		t.Errorf("the first two pulls show in the log as %.200q", log)
	}
}

package pull

import (
	"compress/gzip"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"
)

func redirect(to string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, to, http.StatusFound) }
}

func TestSecretsStayWithTheirHost(t *testing.T) {
	s, mirror, pack := newSite(t), newSite(t), packOf(t, "key", 1)
	s.handle(packName, redirect("/moved"))
	s.handle("/moved", redirect(mirror.URL+packName))
	mirror.publish(packName, pack)
	address := strings.Replace(s.URL, "//", "//user:secret@", 1) + packName + "?token=secret"
	p, err := New(address, s.path, Options{Header: http.Header{"x-token": {"secret"}, "Cookie": {"id=secret"}}})
	must(t, err)
	s.wantPull(p, true, pack)
	for _, r := range s.takeRequests() {
		if _, password, _ := r.BasicAuth(); r.Header.Get("X-Token") != "secret" || password != "secret" {
			t.Errorf("the host itself got %v", r.Header)
		}
	}
	requests := mirror.takeRequests()
	if len(requests) != 1 || requests[0].Header.Get("Authorization") != "" || strings.Contains(fmt.Sprint(requests[0].Header, requests[0].URL), "secret") {
		t.Errorf("the mirror got %v", requests)
	}

	record, err := os.ReadFile(p.local.recordPath())
	must(t, err)
	texts := []string{string(record)}
	for _, handler := range []http.HandlerFunc{
		http.NotFound,
		redirect(packName + "?token=secret"),
		redirect("http://secret@[?token=secret"),
		sending(-1, []byte("<html>secret")),
		func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	} {
		s.handle(packName, handler)
		_, err := p.Pull(t.Context())
		if err == nil {
			t.Fatal("a pull that cannot succeed did")
		}
		texts = append(texts, err.Error())
	}
	for _, text := range texts {
		if strings.Contains(text, "secret") {
			t.Errorf("a secret shows in %q", text)
		}
	}
}

func TestARedirectMayNotLeaveHTTPS(t *testing.T) {
	s := newSite(t)
	secure := httptest.NewTLSServer(redirect(s.URL + packName))
	defer secure.Close()
	p, err := New(secure.URL, s.path, Options{Transport: secure.Client().Transport})
	must(t, err)
	if _, err := p.Pull(t.Context()); err == nil || !strings.Contains(err.Error(), "refused a redirect from https") || len(s.takeRequests()) > 0 {
		t.Errorf("got %v", err)
	}
}

func TestAStalledServerIsGivenUp(t *testing.T) {
	s, pack := newSite(t), packOf(t, "key", 100_000)
	for _, sent := range []int{0, 10_000} {
		s.handle(packName, func(w http.ResponseWriter, r *http.Request) {
			if sent > 0 {
				_, _ = w.Write(pack[:sent])
				w.(http.Flusher).Flush()
			}
			<-r.Context().Done()
		})
		_, err := s.puller(Options{Timeout: 50 * time.Millisecond}).Pull(t.Context())
		if !errors.Is(err, os.ErrDeadlineExceeded) || !strings.Contains(err.Error(), "stalled for 50ms") {
			t.Errorf("after %d bytes: got %v", sent, err)
		}
	}
}

func TestAPackMayTravelCompressed(t *testing.T) {
	s, pack := newSite(t), packOf(t, "key", 100_000)
	s.handle(packName, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		packed := gzip.NewWriter(w)
		defer packed.Close()
		_, _ = packed.Write(pack)
	})
	s.wantPull(s.puller(Options{}), true, pack)
}

func TestRetryAfterIsRead(t *testing.T) {
	s := newSite(t)
	for text, want := range map[string]time.Duration{
		"120": 2 * time.Minute, "Sun, 09 Sep 2001 01:47:10 GMT": 30 * time.Second, "Sat, 08 Sep 2001 01:47:10 GMT": 0, "-1": 0, "soon": 0,
	} {
		s.handle(packName, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Date", "Sun, 09 Sep 2001 01:46:40 GMT")
			w.Header().Set("Retry-After", text)
			w.WriteHeader(http.StatusTooManyRequests)
		})
		_, err := s.puller(Options{}).Pull(t.Context())
		if got, _ := errors.AsType[*HTTPError](err); got == nil || *got != (HTTPError{http.StatusTooManyRequests, want}) {
			t.Errorf("%s: got %v, want a wait of %v", text, err, want)
		}
	}
}

func TestNewRefusesMistakesWithoutQuotingThem(t *testing.T) {
	s := newSite(t)
	for want, c := range map[string]struct {
		url, path string
		options   Options
	}{
		"must start with https://": {"secret/p.trie", s.path, Options{}},
		"is malformed":             {s.URL + "/%secret", s.path, Options{}},
		"not a regular file":       {s.URL, t.TempDir(), Options{}},
		"path is empty":            {s.URL, "", Options{}},
		"is negative":              {s.URL, s.path, Options{Timeout: -1}},
		"that HTTP forbids":        {s.URL, s.path, Options{Header: http.Header{"Token": {"secret\n"}}}},
		"not a minisign public":    {s.URL, s.path, Options{PublicKeys: []string{"secret"}}},
		"public key 1 is not":      {s.URL, s.path, Options{PublicKeys: []string{""}}},
		"without a public key":     {s.URL, s.path, Options{SignatureURL: s.URL}},
	} {
		if _, err := New(c.url, c.path, c.options); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

package pull

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
)

func TestAnUnchangedPackCostsOneRequestWithoutABody(t *testing.T) {
	first, second := packOf(t, "first", 1), packOf(t, "second", 1)
	date := time.Unix(1e9, 0)
	for name, versions := range map[string][2]http.HandlerFunc{
		"ETag":          {static(first, `"1"`, time.Time{}), static(second, `"2"`, time.Time{})},
		"Last-Modified": {static(first, "", date), static(second, "", date.Add(time.Second))},
		"rolled back":   {static(first, `"1"`, date), static(second, `"2"`, date.Add(-time.Hour))},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.handle(packName, versions[0])
			p := s.puller(Options{})
			s.wantPull(p, true, first)
			for _, p := range []*Puller{p, s.puller(Options{})} {
				s.takeRequests()
				before := p.Status().Bytes
				if status, requests := s.wantPull(p, false, first), s.takeRequests(); status.Bytes != before || len(requests) != 1 {
					t.Errorf("%d requests and %d bytes", len(requests), status.Bytes-before)
				}
			}
			s.handle(packName, versions[1])
			if status := s.wantPull(p, true, second); status.Pulls != 3 || status.Updates != 2 || status.Failures != 0 {
				t.Errorf("got %+v", status)
			}
		})
	}
}

func TestTwoVersionsWithinOneSecondAreToldApart(t *testing.T) {
	date := time.Unix(1e9, 0)
	asNginx := func(pack []byte, now time.Time) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Date", now.UTC().Format(http.TimeFormat))
			static(pack, fmt.Sprintf(`"%x-%x"`, date.Unix(), len(pack)), date)(w, r)
		}
	}
	first, second := packOf(t, "one", 1), packOf(t, "two", 1)
	if len(first) != len(second) {
		t.Fatal("the packs differ in size, and so in their tags")
	}
	s := newSite(t)
	s.handle(packName, asNginx(first, date))
	s.wantPull(s.puller(Options{}), true, first)
	s.handle(packName, asNginx(second, date))
	s.wantPull(s.puller(Options{}), true, second)

	s.handle(packName, asNginx(second, date.Add(time.Second)))
	for _, want := range []int{2, 1} {
		s.takeRequests()
		s.wantPull(s.puller(Options{}), false, second)
		if got := len(s.takeRequests()); got != want {
			t.Errorf("%d requests, want %d", got, want)
		}
	}
}

func TestNotModifiedIsBelievedOnlyForAWhile(t *testing.T) {
	s, first, second := newSite(t), packOf(t, "first", 1), packOf(t, "second", 1)
	p := s.puller(Options{})
	s.handle(packName, static(first, "", time.Unix(2e8, 0)))
	s.wantPull(p, true, first)
	s.handle(packName, static(second, "", time.Unix(1e8, 0)))
	s.wantPull(p, false, first)
	p.local.record.TrustedUntil = p.local.record.TrustedUntil.Add(-trustPeriod)
	s.wantPull(p, true, second)
}

func TestALargePackIsKnownByItsHeader(t *testing.T) {
	s, pack := newSite(t), packOf(t, "key", 2*smallPack)
	must(t, os.WriteFile(s.path, pack, 0o600))
	s.handle(packName, static(pack, "", time.Time{}))
	if status := s.wantPull(s.puller(Options{}), false, pack); status.Bytes > section.HeadBytes {
		t.Errorf("read %d bytes", status.Bytes)
	}
}

func TestASpoiledLocalFileIsFetchedAgain(t *testing.T) {
	s, pack := newSite(t), packOf(t, "key", 1)
	s.publish(packName, pack)
	p := s.puller(Options{})
	s.wantPull(p, true, pack)
	for _, spoiled := range [][]byte{flipped(pack), nil, packOf(t, "another", 1)} {
		must(t, os.WriteFile(s.path+".new", spoiled, 0o600))
		must(t, os.Rename(s.path+".new", s.path))
		s.wantPull(p, true, pack)
	}
	must(t, os.Remove(s.path))
	s.wantPull(p, true, pack)
	must(t, os.WriteFile(p.local.recordPath(), []byte("{ no record"), 0o600))
	s.wantPull(s.puller(Options{}), false, pack)
}

func TestARecordHoldsForOneURL(t *testing.T) {
	s, first, second := newSite(t), packOf(t, "first", 1), packOf(t, "second", 1)
	s.handle(packName, static(first, `"same"`, time.Time{}))
	s.handle("/other", static(second, `"same"`, time.Time{}))
	s.wantPull(s.puller(Options{}), true, first)
	p, err := New(s.URL+"/other", s.path, Options{})
	must(t, err)
	s.wantPull(p, true, second)
}

// sending announces a length, unless it is negative, and then sends data.
func sending(length int, data []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if length >= 0 {
			w.Header().Set("Content-Length", strconv.Itoa(length))
		}
		_, _ = w.Write(data)
	}
}

func TestAFailureLeavesTheLastGoodPackAndNamesItsCause(t *testing.T) {
	const featuresAt, versionAt = 8, 20
	good, next := packOf(t, "good", 1), packOf(t, "next", 100_000)
	malformed := slices.Clone(next)
	clear(malformed[128:1024])
	section.Seal(malformed)
	status := func(code int) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
	}
	for name, c := range map[string]struct {
		handler http.HandlerFunc
		reason  error
		text    string
		early   bool
	}{
		"missing":      {status(404), nil, "answered 404 Not Found", true},
		"no content":   {status(204), nil, "answered 204 No Content", true},
		"login page":   {sending(-1, []byte("<!DOCTYPE html>"+strings.Repeat("<p>Sign in", 9999))), format.ErrNotPack, "login page", true},
		"empty":        {sending(0, nil), format.ErrNotPack, "an empty file", true},
		"newer":        {sending(-1, withHeaderByte(t, next, versionAt, 2)), format.ErrNewer, "a version up to 1", true},
		"new feature":  {sending(-1, withHeaderByte(t, next, featuresAt+7, 0x80)), format.ErrNewer, "only known features", true},
		"half on disk": {sending(50_000, next[:50_000]), format.ErrTruncated, "found 50000", true},
		"too long":     {sending(len(next)+1, append(slices.Clone(next), 0)), format.ErrMalformed, fmt.Sprint("found ", len(next)+1), true},
		"cut early":    {sending(len(next), next[:100]), format.ErrTruncated, "cut after 100 bytes", true},
		"cut":          {sending(len(next), next[:50_000]), format.ErrTruncated, "cut after 50000 bytes", false},
		"ends early":   {sending(-1, next[:50_000]), format.ErrTruncated, "found 50000", false},
		"runs on":      {sending(-1, slices.Repeat(next, 3)), format.ErrMalformed, "goes on past", false},
		"damaged":      {sending(-1, flipped(next)), format.ErrChecksum, "wrong checksum", false},
		"malformed":    {sending(-1, malformed), format.ErrMalformed, "malformed pack", false},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.publish(packName, good)
			before := s.wantPull(s.puller(Options{}), true, good)
			s.handle(packName, c.handler)
			got, err := s.puller(Options{}).Pull(t.Context())
			if err == nil || c.reason != nil && !errors.Is(err, c.reason) || !strings.Contains(err.Error(), c.text) {
				t.Fatalf("got %v; want %v with %q", err, c.reason, c.text)
			}
			if got.Checksum != before.Checksum || got.Failures != 1 || got.ConsecutiveFailures != 1 || !got.LastSuccess.IsZero() {
				t.Errorf("got %+v", got)
			}
			if c.early && got.Bytes > section.HeadBytes || got.Bytes > uint64(len(next))+1 {
				t.Errorf("read %d bytes", got.Bytes)
			}
			s.wantFile(good)
		})
	}
}

func TestABadVersionIsNotDownloadedAtEachTry(t *testing.T) {
	s, pack := newSite(t), packOf(t, "key", 100_000)
	s.publish(packName, flipped(pack))
	p := s.puller(Options{})
	for try, want := range []int{len(pack), section.HeadBytes, len(pack)} {
		if try == 2 {
			p.refused.until = p.refused.until.Add(-refusalPeriod)
		}
		before := p.Status().Bytes
		if status, err := p.Pull(t.Context()); !errors.Is(err, format.ErrChecksum) || status.Bytes-before != uint64(want) {
			t.Errorf("try %d: %v after %d bytes, want a wrong checksum after %d", try, err, status.Bytes-before, want)
		}
	}
	s.publish(packName, pack)
	if status := s.wantPull(p, true, pack); status.Failures != 3 || status.ConsecutiveFailures != 0 {
		t.Errorf("got %+v", status)
	}
}

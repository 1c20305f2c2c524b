// Package pull keeps a pack file in step with a URL, so that any static web
// server or object store can distribute packs.
//
// A download is validated, and its signature checked, before it is renamed over
// the file. Whatever goes wrong, the last good pack stays. A loader.Watcher on the
// file, in this process or another, does the rest.
//
// It is a package of its own so that a program that only loads and scans does not
// link net/http.
package pull

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/triepack/triepack/internal/sys/filewatch"
)

const defaultTimeout = 30 * time.Second

// Options configures [New]. The zero value is ready to use.
type Options struct {
	// Header is added to each request to the URL's own scheme, host and port, and
	// to no other. Its values appear in no error.
	Header http.Header
	// PublicKeys, if there are any, make a pack acceptable only with a signature
	// by one of them. Each is a minisign public key, or the text of its file.
	PublicKeys []string
	// SignatureURL is where the signature is. Empty means the pack's URL with
	// ".minisig" after its path.
	SignatureURL string
	// Timeout is how long the server may take to answer, and then to send each
	// 16 KiB. Zero means 30 seconds.
	Timeout time.Duration
	// Transport makes the requests. Nil means [http.DefaultTransport], which
	// follows HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
	Transport http.RoundTripper
}

// Status describes a [Puller] after its latest pull.
type Status struct {
	// Checksum is that of the pack in the file, or 0 if there is no good one.
	Checksum uint64
	// Updated is set if the latest pull replaced the file.
	Updated bool
	// Err is why the latest pull failed, or nil if it left the file current.
	Err error
	// Warnings are lines for people about the latest pull, such as that the file's
	// owner could not be kept.
	Warnings []string
	// LastSuccess is when the file was last known to be current. Alert on its age.
	LastSuccess time.Time

	// Pulls counts all tries, Updates those that replaced the file, and Failures
	// those that failed.
	Pulls, Updates, Failures uint64
	// ConsecutiveFailures counts the failures since the last success.
	ConsecutiveFailures uint64
	// Bytes counts the bytes of the responses' bodies that were read.
	Bytes uint64
}

// A Puller keeps one file in step with one URL. Its methods are safe for any
// number of goroutines.
type Puller struct {
	pack, signature *url.URL
	keys            keyring
	server          *server
	status          atomic.Pointer[Status]

	pulling sync.Mutex // held to use what follows
	local   local
	refused refusal
}

// New returns a Puller from an http or https URL to the file at path. It checks
// its arguments, and makes no request.
//
// Beside the file, a Puller keeps a hidden one whose name ends in ".pull", so that
// the first request of the next process is conditional too.
func New(rawURL, path string, options Options) (*Puller, error) {
	p := new(Puller)
	var err error
	if p.pack, err = parseURL("the URL", rawURL); err != nil {
		return nil, err
	}
	if p.keys, err = parseKeys(options.PublicKeys); err != nil {
		return nil, err
	}
	p.signature = withSuffix(p.pack, ".minisig")
	if options.SignatureURL != "" {
		if p.signature, err = parseURL("the signature's URL", options.SignatureURL); err != nil {
			return nil, err
		}
	}
	info, _ := os.Stat(path)
	switch {
	case options.SignatureURL != "" && len(p.keys) == 0:
		return nil, errors.New("a signature's URL is of no use without a public key")
	case options.Timeout < 0:
		return nil, fmt.Errorf("the time-out is negative: %v", options.Timeout)
	case path == "":
		return nil, errors.New("the pack's path is empty")
	case info != nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: not a regular file; name the file that is to hold the pack", path)
	}
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	if p.server, err = newServer(p.pack, options); err != nil {
		return nil, err
	}
	p.local = newLocal(filewatch.Anchor(path), p.pack)
	p.status.Store(new(Status))
	return p, nil
}

// Pull tries once to make the file current, and returns the new status and its
// Err. Test that with [errors.Is] against [ErrSignature] and package format's Err
// values, and with [errors.As] for an [*HTTPError].
func (p *Puller) Pull(ctx context.Context) (Status, error) {
	p.pulling.Lock()
	defer p.pulling.Unlock()
	p.local.warnings = nil
	updated, err := p.update(ctx)

	s := *p.status.Load()
	s.Checksum, s.Updated, s.Warnings, s.Err = p.local.header.Checksum, updated, p.local.warnings, nil
	s.Pulls, s.Bytes = s.Pulls+1, p.server.received
	if updated {
		s.Updates++
	}
	if err == nil {
		s.LastSuccess, s.ConsecutiveFailures = time.Now(), 0
	} else {
		s.Err = fmt.Errorf("%s: %w", redacted(p.pack), err)
		s.Failures, s.ConsecutiveFailures = s.Failures+1, s.ConsecutiveFailures+1
	}
	p.status.Store(&s)
	return p.Status(), s.Err
}

// Status returns the state after the latest pull. It never blocks.
func (p *Puller) Status() Status {
	s := *p.status.Load()
	s.Warnings = slices.Clone(s.Warnings)
	return s
}

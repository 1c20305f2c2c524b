package pull

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	maxRedirects = 10
	// progressBytes must arrive within each time-out, so that a trickle ends too.
	progressBytes = 16 << 10
)

// An HTTPError is a response whose status is not the one that was asked for.
type HTTPError struct {
	StatusCode int
	// RetryAfter is how long the server asked to be left alone, or zero.
	RetryAfter time.Duration
}

// Error uses the standard's words for the status, and none of the server's.
func (e *HTTPError) Error() string {
	text := strings.TrimSpace(fmt.Sprintf("the server answered %d %s", e.StatusCode, http.StatusText(e.StatusCode)))
	if e.RetryAfter > 0 {
		text += fmt.Sprintf(", and asks to wait %v", e.RetryAfter)
	}
	return text
}

// A server is the HTTP side of a Puller.
type server struct {
	client   http.Client
	timeout  time.Duration
	received uint64
}

func newServer(origin *url.URL, options Options) (*server, error) {
	secrets := secretTransport{next: cmp.Or(options.Transport, http.DefaultTransport), origin: origin, header: http.Header{}}
	for name, values := range options.Header {
		if !validName(name) || slices.ContainsFunc(values, invalidValue) {
			return nil, errors.New("a header's name or value has a character that HTTP forbids")
		}
		for _, value := range values {
			secrets.header.Add(name, value)
		}
	}
	return &server{client: http.Client{Transport: secrets, CheckRedirect: checkRedirect}, timeout: options.Timeout}, nil
}

func validName(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool {
		return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, r)
	})
}

func invalidValue(value string) bool {
	return strings.ContainsFunc(value, func(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f })
}

// secretTransport adds the caller's headers below the client, which therefore
// can't copy them to a redirect. On its own it would hold back only a few
// well-known names, and not from a subdomain or another port.
type secretTransport struct {
	next   http.RoundTripper
	origin *url.URL
	header http.Header
}

func (t secretTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	if sameOrigin(request.URL, t.origin) {
		request = request.Clone(request.Context())
		maps.Copy(request.Header, t.header)
		request.Host = cmp.Or(t.header.Get("Host"), request.Host)
	}
	return t.next.RoundTrip(request)
}

func checkRedirect(request *http.Request, via []*http.Request) error {
	request.Header.Del("Referer") // It would show the last URL's query to the next host.
	switch {
	case len(via) > maxRedirects:
		return fmt.Errorf("more than %d redirects", maxRedirects)
	case via[len(via)-1].URL.Scheme == "https" && request.URL.Scheme != "https":
		return fmt.Errorf("refused a redirect from https to %s", redacted(request.URL))
	}
	return nil
}

// A response is read through its own Read, which keeps the time-out.
type response struct {
	*http.Response
	server     *server
	ctx        context.Context
	cancel     context.CancelCauseFunc
	watchdog   *time.Timer
	sinceReset int
}

// get returns a response with one of the wanted statuses. The caller closes it.
func (s *server) get(ctx context.Context, u *url.URL, header http.Header, wanted ...int) (*response, error) {
	r := &response{server: s}
	r.ctx, r.cancel = context.WithCancelCause(ctx)
	r.watchdog = time.AfterFunc(s.timeout, func() {
		r.cancel(fmt.Errorf("the server stalled for %v: %w", s.timeout, os.ErrDeadlineExceeded))
	})
	request := &http.Request{Method: http.MethodGet, URL: u, Header: http.Header{"User-Agent": {"triepack"}}}
	maps.Copy(request.Header, header)
	var err error
	r.Response, err = s.client.Do(request.WithContext(r.ctx)) //nolint:bodyclose // response.Close does.
	if err != nil {
		err = r.explain(err)
	} else if !slices.Contains(wanted, r.StatusCode) {
		err = &HTTPError{StatusCode: r.StatusCode, RetryAfter: retryAfter(r.Header)}
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	r.watchdog.Reset(s.timeout)
	return r, nil
}

func (r *response) Read(p []byte) (int, error) {
	n, err := r.Body.Read(p)
	r.server.received += uint64(n)
	if r.sinceReset += n; r.sinceReset >= progressBytes {
		r.sinceReset = 0
		r.watchdog.Reset(r.server.timeout)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = r.explain(err)
	}
	return n, err
}

// Close drops whatever has not been read. It may be called again.
func (r *response) Close() {
	r.watchdog.Stop()
	if r.Response != nil {
		_ = r.Body.Close()
	}
	r.cancel(nil)
}

// explain prefers the reason for a cancellation, and drops the whole URL that
// package http puts in its errors.
func (r *response) explain(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	// That error has no type, and quotes the redirect's target with its query.
	if strings.HasPrefix(err.Error(), "failed to parse Location header") {
		err = errors.New("the server redirects to a malformed URL")
	}
	return cmp.Or(context.Cause(r.ctx), err)
}

// retryAfter reads a number of seconds, or a date by the server's own clock.
func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	until, err := http.ParseTime(text)
	if err != nil {
		return 0
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(until.Sub(now).Round(time.Second), 0)
}

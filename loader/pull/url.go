package pull

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"
)

// parseURL does not quote the text, which may hold a password or a token.
func parseURL(what, text string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	if err != nil {
		return nil, fmt.Errorf("%s is malformed", what)
	}
	if u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return nil, fmt.Errorf("%s must start with https:// or http:// and a host", what)
	}
	return u, nil
}

// redacted leaves out the parts of a URL in which secrets travel.
func redacted(u *url.URL) string {
	return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path, RawPath: u.RawPath}).String()
}

func withSuffix(u *url.URL, suffix string) *url.URL {
	longer := *u
	longer.Path, longer.RawPath = u.Path+suffix, u.EscapedPath()+suffix
	return &longer
}

func sameOrigin(a, b *url.URL) bool {
	usual := "80"
	if a.Scheme == "https" {
		usual = "443"
	}
	return a.Scheme == b.Scheme && strings.EqualFold(a.Hostname(), b.Hostname()) && cmp.Or(a.Port(), usual) == cmp.Or(b.Port(), usual)
}

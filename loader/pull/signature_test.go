package pull

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"aead.dev/minisign"

	"github.com/triepack/triepack/internal/section"
)

type signer struct {
	public string
	secret minisign.PrivateKey
}

func newSigner(t *testing.T) signer {
	public, secret, err := minisign.GenerateKey(nil)
	must(t, err)
	return signer{public.String(), secret}
}

func (s signer) sign(data []byte) []byte {
	hashed := minisign.NewReader(bytes.NewReader(data))
	_, _ = io.Copy(io.Discard, hashed)
	return hashed.Sign(s.secret)
}

func TestOnlyASignedPackIsTaken(t *testing.T) {
	old, current, stranger := newSigner(t), newSigner(t), newSigner(t)
	keyFile := "untrusted comment: minisign public key\r\n" + current.public + "\r\n"
	options := Options{PublicKeys: []string{old.public, keyFile}}
	s, first, second := newSite(t), packOf(t, "first", 1), packOf(t, "second", 1)
	p := s.puller(options)
	s.publish(packName, first)
	s.publish(signatureName, minisign.Sign(old.secret, first)) // the legacy form, without a hash
	s.wantPull(p, true, first)

	s.publish(packName, second)
	for want, handler := range map[string]http.HandlerFunc{
		"minisig: the server answered 404": http.NotFound,
		"not in minisign's format":         sending(-1, []byte("<html>")),
		"not among those given":            sending(-1, stranger.sign(second)),
		"not of these bytes":               sending(-1, current.sign(first)),
		"or was altered":                   sending(-1, bytes.Replace(current.sign(second), []byte("timestamp"), []byte("TIMESTAMP"), 1)),
	} {
		s.handle(signatureName, handler)
		for range 2 {
			if _, err := p.Pull(t.Context()); !errors.Is(err, ErrSignature) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
		s.wantFile(first)
	}
	s.publish(signatureName, current.sign(second))
	s.wantPull(p, true, second)

	s.takeRequests()
	s.wantPull(s.puller(options), false, second)
	if requests := s.takeRequests(); len(requests) != 1 {
		t.Errorf("an unchanged pack took %d requests", len(requests))
	}
}

func TestAPackThatIsAlreadyThereNeedsASignatureToo(t *testing.T) {
	key, s, pack := newSigner(t), newSite(t), packOf(t, "key", 2*smallPack)
	s.publish(packName, pack)
	s.wantPull(s.puller(Options{}), true, pack)

	p := s.puller(Options{PublicKeys: []string{key.public}, SignatureURL: s.URL + "/elsewhere"})
	for _, most := range []int{len(pack), len(pack) + section.HeadBytes} {
		if status, err := p.Pull(t.Context()); !errors.Is(err, ErrSignature) || status.Checksum != 0 || status.Bytes > uint64(most) {
			t.Errorf("got %+v", status)
		}
	}
	s.publish("/elsewhere", key.sign(pack))
	s.wantPull(p, true, pack)

	// A key that is withdrawn no longer vouches for the file.
	if _, err := s.puller(Options{PublicKeys: []string{newSigner(t).public}}).Pull(t.Context()); !errors.Is(err, ErrSignature) {
		t.Errorf("with another key: got %v", err)
	}
	if _, err := os.Stat(s.path); err != nil {
		t.Error(err)
	}
}

func TestTwoKeysInOneTextAreRefused(t *testing.T) {
	if _, err := parseKeys([]string{newSigner(t).public + "\n" + newSigner(t).public}); err == nil {
		t.Error("one of the keys was dropped in silence")
	}
}

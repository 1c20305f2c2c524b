package pull

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"aead.dev/minisign"
)

// maxSignatureBytes leaves room for minisign's longest comments.
const maxSignatureBytes = 16 << 10

// ErrSignature is the cause of the error for a pack that is unsigned, or not signed
// by one of the public keys.
var ErrSignature = errors.New("no valid signature")

// A keyring is the keys that may sign a pack. An empty one asks for no signature.
type keyring []minisign.PublicKey

// parseKeys does not quote a text, which may be a secret key given by mistake.
func parseKeys(texts []string) (keyring, error) {
	keys := make(keyring, len(texts))
	for i, text := range texts {
		// A key's file has a comment, and then the key.
		words := strings.Fields(text)
		if len(words) == 0 || keys[i].UnmarshalText([]byte(words[len(words)-1])) != nil {
			return nil, fmt.Errorf("public key %d is not a minisign public key, which is 56 characters that start with RW", i+1)
		}
		if strings.Count(text, "untrusted comment:") > 1 || len(words) > 1 && strings.HasPrefix(words[0], "RW") {
			return nil, fmt.Errorf("public key %d holds several keys; give each on its own", i+1)
		}
	}
	return keys, nil
}

func (k keyring) verify(pack []byte, signature string) error {
	if len(k) == 0 {
		return nil
	}
	var parsed minisign.Signature
	if parsed.UnmarshalText([]byte(signature)) != nil {
		return fmt.Errorf("%w: the signature's file is not in minisign's format", ErrSignature)
	}
	i := slices.IndexFunc(k, func(key minisign.PublicKey) bool { return key.ID() == parsed.KeyID })
	if i < 0 {
		return fmt.Errorf("%w: signed by the key %016X, which is not among those given", ErrSignature, parsed.KeyID)
	}
	var valid bool
	if parsed.Algorithm == minisign.HashEdDSA {
		// The reader hashes in small steps, between which Go can preempt it.
		hashed := minisign.NewReader(bytes.NewReader(pack))
		_, _ = io.Copy(io.Discard, hashed) // Neither can fail.
		valid = hashed.Verify(k[i], []byte(signature))
	} else {
		valid = minisign.Verify(k[i], pack, []byte(signature))
	}
	if !valid {
		return fmt.Errorf("%w: the signature is not of these bytes, or was altered", ErrSignature)
	}
	return nil
}

// fetchSignature returns "" if no signature is needed.
func (p *Puller) fetchSignature(ctx context.Context) (string, error) {
	if len(p.keys) == 0 {
		return "", nil
	}
	var text []byte
	r, err := p.server.get(ctx, p.signature, nil, http.StatusOK)
	if err == nil {
		defer r.Close()
		text, err = io.ReadAll(io.LimitReader(r, maxSignatureBytes))
	}
	if err != nil {
		return "", fmt.Errorf("%w: %s: %w", ErrSignature, redacted(p.signature), err)
	}
	return string(text), nil
}

package pull

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/atomicfile"
)

const (
	// smallPack is the size up to which a download is finished even if its header
	// is that of the local pack. That keeps the connection, and finds damage at the server.
	smallPack = 1 << 20
	// refusalPeriod is how long a refused version is not downloaded again. It ends,
	// since the damage may have happened on the way.
	refusalPeriod = 15 * time.Minute
)

// A refusal keeps a fleet from downloading one bad version over and over.
type refusal struct {
	header     section.Header
	validators validators
	signature  string
	err        error
	until      time.Time
}

// update makes one pull, and reports whether it replaced the file.
func (p *Puller) update(ctx context.Context) (bool, error) {
	p.local.refresh(p.keys)
	conditions := p.local.record.conditions()
	if conditions == nil {
		return p.fetch(ctx)
	}
	r, err := p.server.get(ctx, p.pack, conditions, http.StatusOK, http.StatusNotModified)
	if err != nil {
		return false, err
	}
	if r.StatusCode == http.StatusOK {
		return p.receive(ctx, r)
	}
	r.Close()
	// A time too far ahead was written by a clock that has since been set back.
	if left := time.Until(p.local.record.TrustedUntil); left > 0 && left <= trustPeriod {
		return false, nil
	}
	if current, err := p.confirm(ctx); current || err != nil {
		return false, err
	}
	return p.fetch(ctx)
}

// confirm reports whether the server's pack has the local one's header, and so its checksum.
func (p *Puller) confirm(ctx context.Context) (bool, error) {
	start := http.Header{"Range": {fmt.Sprintf("bytes=0-%d", section.HeadBytes-1)}}
	r, err := p.server.get(ctx, p.pack, start, http.StatusOK, http.StatusPartialContent)
	if err != nil {
		return false, err
	}
	defer r.Close()
	head, _, err := readHead(r)
	if err != nil || head.Header != p.local.header {
		return false, err
	}
	p.local.remember(r, p.local.record.Signature)
	return true, nil
}

func (p *Puller) fetch(ctx context.Context) (bool, error) {
	r, err := p.server.get(ctx, p.pack, nil, http.StatusOK)
	if err != nil {
		return false, err
	}
	return p.receive(ctx, r)
}

// receive judges a response by its start, and takes the rest only if it is needed.
func (p *Puller) receive(ctx context.Context, r *response) (bool, error) {
	defer r.Close()
	head, start, err := readHead(r)
	if err != nil {
		return false, err
	}
	if err := checkAnnouncement(head, r.ContentLength); err != nil {
		return false, err
	}
	if head.Header == p.local.header && head.Length > smallPack {
		p.local.remember(r, p.local.record.Signature)
		return false, nil
	}
	if last := p.refused; last.header == head.Header && last.validators == r.validators() && time.Now().Before(last.until) {
		r.Close()
		// A signature may have been published, or put right, since.
		signature, err := p.fetchSignature(ctx)
		if err != nil {
			return false, err
		}
		if signature == last.signature {
			return false, last.err
		}
		p.refused = refusal{}
		return p.fetch(ctx)
	}
	return p.install(ctx, r, head, start)
}

// install downloads the rest of a pack, checks it, and renames it over the file.
func (p *Puller) install(ctx context.Context, r *response, head section.Head, start []byte) (bool, error) {
	file, err := atomicfile.Create(p.local.path)
	if err != nil {
		return false, err
	}
	defer file.Discard()
	if file.Written() == nil {
		return false, fmt.Errorf("%s: not a regular file", p.local.path)
	}
	if err := download(file, r, head, start); err != nil {
		return false, err
	}
	r.Close()
	signature, err := p.fetchSignature(ctx)
	if err == nil {
		_, err = checkPack(file.Written(), int64(head.Length), p.keys, signature)
	}
	if err != nil {
		if !r.ambiguous() {
			p.refused = refusal{head.Header, r.validators(), signature, err, time.Now().Add(refusalPeriod)}
		}
		return false, err
	}
	changed := head.Header != p.local.header
	if changed {
		if p.local.seen, err = file.Written().Stat(); err != nil {
			return false, err
		}
		if p.local.warnings, err = file.Commit(); err != nil {
			p.local.seen = nil
			return false, err
		}
		p.local.header = head.Header
	}
	p.local.remember(r, signature)
	return changed, nil
}

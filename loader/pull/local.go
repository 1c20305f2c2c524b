package pull

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/sys/atomicfile"
	"github.com/triepack/triepack/internal/sys/filewatch"
	"github.com/triepack/triepack/internal/sys/mapping"
	"github.com/triepack/triepack/internal/sys/regular"
	"github.com/triepack/triepack/validate"
)

// maxRecordBytes bounds the read of a file that may be anything.
const maxRecordBytes = 1 << 20

// A record says where a pack came from. It only saves downloads: one that is
// missing or wrong costs one, and can't vouch for a pack.
type record struct {
	// Source is a hash of the URL, which may hold a secret.
	Source   string `json:"source"`
	Checksum uint64 `json:"checksum,string"`
	validators
	TrustedUntil time.Time `json:"trusted_until"`
	Signature    string    `json:"signature,omitempty"`
}

// local is what is known of the pack's file.
type local struct {
	path, source string

	seen     fs.FileInfo    // the file as it was when it was last checked
	header   section.Header // zero unless it holds a good pack, signed if that is asked for
	record   record         // zero unless it is of that pack and this URL
	warnings []string
}

func newLocal(path string, source *url.URL) local {
	return local{path: path, source: fmt.Sprintf("%x", sha256.Sum256([]byte(source.String())))}
}

func (l *local) recordPath() string {
	dir, name := filepath.Split(l.path)
	return dir + "." + name + ".pull"
}

// refresh checks the file again if it has changed. "Not modified" says nothing of
// a file that has been deleted, damaged or swapped since it was fetched.
func (l *local) refresh(keys keyring) {
	file, info, err := regular.Open(l.path)
	if err != nil {
		l.seen, l.header, l.record = nil, section.Header{}, record{}
		return
	}
	defer file.Close()
	if filewatch.Unchanged(l.seen, info) {
		return
	}
	saved := l.readRecord()
	l.seen, l.record = info, record{}
	l.header, err = checkPack(file, info.Size(), keys, saved.Signature)
	if err == nil {
		l.record.Signature = saved.Signature
		if saved.Source == l.source && saved.Checksum == l.header.Checksum {
			l.record = saved
		}
	}
}

func (l *local) readRecord() (saved record) {
	file, _, err := regular.Open(l.recordPath())
	if err != nil {
		return record{}
	}
	defer file.Close()
	err = json.NewDecoder(io.LimitReader(file, maxRecordBytes)).Decode(&saved)
	if err != nil || invalidValue(saved.ETag+saved.LastModified) {
		return record{}
	}
	return saved
}

// remember notes that the file's pack is the one in a response.
func (l *local) remember(r *response, signature string) {
	before := l.record
	l.record = record{Source: l.source, Checksum: l.header.Checksum, validators: r.validators(), TrustedUntil: r.trustedUntil(), Signature: signature}
	if l.record == before {
		return
	}
	text, err := json.Marshal(l.record)
	if err == nil {
		_, err = atomicfile.Write(l.recordPath(), append(text, '\n'))
	}
	if err != nil {
		l.warnings = append(l.warnings, fmt.Sprintf("%v; the next run may download the pack again", err))
	}
}

// checkPack validates a file as the loader would, and checks its signature.
func checkPack(file *os.File, size int64, keys keyring, signature string) (header section.Header, err error) {
	if size > format.MaxPackBytes {
		return header, format.ErrNotPack
	}
	var data []byte
	if m, err := mapping.New(file, int(size)); err == nil {
		defer m.Unmap()
		data = m.Bytes()
	} else {
		data = make([]byte, size)
		if _, err := file.ReadAt(data, 0); err != nil {
			return header, err
		}
	}
	// Damage is looked for first, since it would also pass for a wrong signature.
	err = mapping.CatchFault(func() error {
		proof, err := validate.Check(data)
		if err != nil {
			return err
		}
		if err := keys.verify(data, signature); err != nil {
			return err
		}
		header = handle.Proof(proof).Tables().Header
		return nil
	})
	return header, err
}

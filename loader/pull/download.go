package pull

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
)

// readHead returns the pack's header, and the bytes that it took from the response.
func readHead(r *response) (head section.Head, start []byte, err error) {
	if start, err = io.ReadAll(io.LimitReader(r, section.HeadBytes)); err != nil {
		return head, nil, cut(int64(len(start)), err)
	}
	head, err = section.ReadHead(start)
	if errors.Is(err, format.ErrNotPack) {
		err = fmt.Errorf("%w: %s", format.ErrNotPack, describe(r, start))
	}
	return head, start, err
}

// describe names what came in place of a pack, without quoting it.
func describe(r *response, start []byte) string {
	kind, _, _ := strings.Cut(http.DetectContentType(start), ";")
	what := "the server sent data of the type " + kind
	switch {
	case len(start) == 0:
		what = "the server sent an empty file"
	case kind == "text/html":
		what = "the server sent an HTML page, perhaps a login page"
	}
	if r.Request != nil && r.Request.Response != nil {
		what += ", after a redirect to " + redacted(r.Request.URL)
	}
	return what
}

// checkAnnouncement refuses what the header and the response's length already rule
// out. That length is negative if it is unknown.
func checkAnnouncement(head section.Head, length int64) error {
	if length < 0 {
		length = int64(head.Length)
	}
	if err := head.CheckLength(length); err != nil {
		return err
	}
	return head.CheckFeatures()
}

// download copies a pack to file, and reads no further than its header announces.
func download(file io.Writer, r *response, head section.Head, start []byte) error {
	body := io.LimitReader(io.MultiReader(bytes.NewReader(start), r), int64(head.Length)+1)
	buffer := make([]byte, 64<<10)
	for size := int64(0); ; {
		n, readErr := body.Read(buffer)
		size += int64(n)
		if _, err := file.Write(buffer[:n]); err != nil {
			return err
		}
		switch {
		case size > int64(head.Length):
			return fmt.Errorf("%w: the download goes on past the %d bytes that its header announces", format.ErrMalformed, head.Length)
		case errors.Is(readErr, io.EOF):
			return head.CheckLength(size)
		case readErr != nil:
			return cut(size, readErr)
		}
	}
}

func cut(size int64, cause error) error {
	return fmt.Errorf("%w: the download was cut after %d bytes: %w", format.ErrTruncated, size, cause)
}

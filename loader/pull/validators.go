package pull

import (
	"net/http"
	"strconv"
	"strings"
	"time"
)

// trustPeriod is how long "not modified" is believed without a look at the pack's
// header. Some servers say it of a file that was replaced by an older one, or by
// one of the same size and date.
const trustPeriod = time.Hour

// validators are what HTTP offers to tell one version of a file from another.
type validators struct {
	ETag         string `json:"etag,omitempty"`
	LastModified string `json:"last_modified,omitempty"`
}

func (r *response) validators() validators {
	return validators{ETag: r.Header.Get("ETag"), LastModified: r.Header.Get("Last-Modified")}
}

// conditions asks for the file only if it has changed. A date is not sent beside
// a tag, since mirrors may agree on the tag alone.
func (v validators) conditions() http.Header {
	switch {
	case v.ETag != "":
		return http.Header{"If-None-Match": {v.ETag}}
	case v.LastModified != "":
		return http.Header{"If-Modified-Since": {v.LastModified}}
	}
	return nil
}

// ambiguous reports whether a later version could have the same validators. Dates
// count whole seconds, as do nginx's tags, so that holds of a file that was
// fetched in the second in which it was written.
func (r *response) ambiguous() bool {
	v := r.validators()
	modified, err := http.ParseTime(v.LastModified)
	if err != nil {
		return v.ETag == ""
	}
	onlyTime := v.ETag == "" || strings.Contains(v.ETag, strconv.FormatInt(modified.Unix(), 16))
	return onlyTime && v.LastModified == r.Header.Get("Date")
}

// trustedUntil returns how long the response's validators can stand for its pack.
func (r *response) trustedUntil() time.Time {
	if r.ambiguous() {
		return time.Time{}
	}
	return time.Now().Add(trustPeriod)
}

package input

import "io"

// File is the bytes of a regular file. They are read, never mapped, so a file
// that shrinks just ends early.
type File struct {
	file     *file
	progress func(n int)
	// start is where the text starts in the file: 0, but for standard input.
	start int64
	head  []byte
	// small is set if the head is the whole text.
	small bool
	// next is the offset of the next Read.
	next int64
	// resume is where standard input is left, or -1 for its end.
	resume int64
}

func (f *File) readHead(buffer []byte) error {
	n, err := f.file.readAt(buffer, f.start)
	f.head = buffer[:n]
	f.advance(n)
	// Knowing the end spares the read that would find it.
	f.small = n == 0 || n < len(buffer) && f.file.endsAt(f.start+int64(n))
	return err
}

func (f *File) advance(n int) {
	if f.progress != nil {
		f.progress(n)
	}
}

// Head returns what the first read has brought, and whether that is the whole
// text. It is no copy: later reads see any change to it.
func (f *File) Head() (head []byte, whole bool) { return f.head, f.small }

// Read reads on from the last Read.
func (f *File) Read(p []byte) (int, error) {
	n, err := f.readSome(p, f.next)
	f.next += int64(n)
	return n, err
}

// Rewind has the next Read start at an offset.
func (f *File) Rewind(offset int64) { f.next = offset }

// ReadAt is as in [io.ReaderAt], and so safe on several goroutines.
func (f *File) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = f.readSome(p[n:], offset+int64(n))
		n += more
	}
	return n, err
}

func (f *File) readSome(p []byte, offset int64) (int, error) {
	switch {
	case offset < int64(len(f.head)):
		return copy(p, f.head[offset:]), nil
	case f.small:
		return 0, io.EOF
	}
	n, err := f.file.readAt(p, f.start+offset)
	f.advance(n)
	if n == 0 && len(p) > 0 && err == nil {
		return 0, io.EOF
	}
	return n, err
}

// LeaveAt has the next reader of standard input start at an offset of the text.
func (f *File) LeaveAt(offset int64) { f.resume = offset }

// handOn ignores errors, since the scan itself is done.
func (f *File) handOn() {
	if f.resume < 0 {
		_, _ = f.file.seek(0, io.SeekEnd)
	} else {
		_, _ = f.file.seek(f.start+f.resume, io.SeekStart)
	}
}

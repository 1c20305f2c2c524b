package atomicfile

import (
	"cmp"
	"crypto/rand"
	"io/fs"
	"os"
	"sync"
)

// A temporary is a file that is yet to take its target's name. Where the system
// allows, it has no name at all until it is whole, so that not even a killed
// process leaves it behind.
type temporary struct {
	file    *os.File
	name    string
	unnamed bool
}

// pending holds each temporary that is neither renamed nor removed. Names are
// given and taken only under its lock.
var pending = struct {
	sync.Mutex
	files map[*temporary]bool
}{files: map[*temporary]bool{}}

// Abandon removes the temporary files of all writes that are under way. It is
// for a process that is about to die of a signal: every later write blocks.
func Abandon() {
	pending.Lock()
	for t := range pending.files {
		t.removeLocked()
	}
}

func newTemporary(target string, mode fs.FileMode) (*temporary, error) {
	dir := directoryOf(target)
	t := &temporary{name: dir + ".triepack-" + rand.Text() + ".tmp"}
	pending.Lock()
	defer pending.Unlock()
	if t.file, t.unnamed = createUnnamed(dir, mode); !t.unnamed {
		var err error
		if t.file, err = os.OpenFile(t.name, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode); err != nil {
			return nil, err
		}
	}
	pending.files[t] = true
	return t, nil
}

func (t *temporary) replace(target string) error {
	if err := t.file.Sync(); err != nil {
		return err
	}
	pending.Lock()
	defer pending.Unlock()
	var err error
	if t.unnamed {
		err = link(t.file, t.name)
	}
	if err := cmp.Or(err, t.file.Close()); err != nil {
		return err
	}
	if err := rename(t.name, target); err != nil {
		return err
	}
	delete(pending.files, t)
	return nil
}

func (t *temporary) remove() {
	pending.Lock()
	defer pending.Unlock()
	if pending.files[t] {
		t.removeLocked()
	}
}

func (t *temporary) removeLocked() {
	_ = t.file.Close() // Windows removes no open file.
	_ = os.Remove(t.name)
	delete(pending.files, t)
}

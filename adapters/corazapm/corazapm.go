// Package corazapm runs the phrase operators of the Coraza web application
// firewall, @pm and @pmFromFile, on packs. Rules stay as they are, and give the
// same verdicts and captures.
//
// Call [Register] before the firewall is made. Phrases are compiled when a rule
// is read, unless [Options.PackDir] has a pack for the phrase file; such a pack
// is reloaded whenever it changes.
package corazapm

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"sync"

	"github.com/corazawaf/coraza/v3/experimental/plugins"
	"github.com/corazawaf/coraza/v3/experimental/plugins/plugintypes"
)

// Options configures [Register]. The zero value is ready to use.
type Options struct {
	// PackDir, if set, is a folder of packs. "@pmFromFile rules/ssrf.data" then
	// follows ssrf.data.trie there, if that exists when the rule is read, and
	// does not read the phrase file.
	PackDir string
	// OnReload, if set, is called once a new version of a pack is in use.
	OnReload func(path string)
	// OnError, if set, is called when a new version of a pack is refused. The
	// last good one stays in use.
	OnError func(error)
	// Prefix is put before the operators' names. With "fast_", a rule asks for
	// @fast_pm, and @pm stays Coraza's own.
	Prefix string
}

// Operators is a registration, which follows the packs that its rules use.
type Operators struct {
	options Options

	mu      sync.Mutex
	watched map[string]*watchedPack // by path; nil once closed
}

// Register makes firewalls that are created from now on use packs for @pm,
// @pmFromFile and @pmf. Coraza's table of operators is global and has no lock,
// so no firewall may be under construction during the call.
func Register(options Options) *Operators {
	o := &Operators{options: options, watched: map[string]*watchedPack{}}
	plugins.RegisterOperator(options.Prefix+"pm", fromArguments)
	plugins.RegisterOperator(options.Prefix+"pmFromFile", o.fromFile)
	plugins.RegisterOperator(options.Prefix+"pmf", o.fromFile)
	return o
}

// Close stops following packs. Firewalls go on with the versions that they have.
// Closing again does nothing. The error is always nil.
func (o *Operators) Close() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, pack := range o.watched {
		pack.stop()
	}
	o.watched = nil
	return nil
}

func fromArguments(rule plugintypes.OperatorOptions) (plugintypes.Operator, error) {
	return compileOnce(rule.Memoizer, argumentPhrases(rule.Arguments))
}

func (o *Operators) fromFile(rule plugintypes.OperatorOptions) (plugintypes.Operator, error) {
	if o.options.PackDir != "" {
		pack, err := o.follow(filepath.Join(o.options.PackDir, path.Base(rule.Arguments)+".trie"))
		if err == nil {
			return &pack.operator, nil
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	text, err := readPhraseFile(rule)
	if err != nil {
		return nil, err
	}
	operator, err := compileOnce(rule.Memoizer, filePhrases(string(text)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", rule.Arguments, err)
	}
	return operator, nil
}

// follow shares one watcher among the rules and firewalls that name a pack.
func (o *Operators) follow(path string) (*watchedPack, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.watched == nil {
		return nil, fmt.Errorf("%s: the operators were closed", path)
	}
	if pack := o.watched[path]; pack != nil {
		return pack, nil
	}
	pack, err := watch(path, o.options)
	if err == nil {
		o.watched[path] = pack
	}
	return pack, err
}

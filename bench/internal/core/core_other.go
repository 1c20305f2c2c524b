//go:build !linux

package core

// Pin does nothing on this system.
func Pin() (release func() error, err error) { return func() error { return nil }, nil }

// Share does nothing on this system.
func Share(int) error { return nil }

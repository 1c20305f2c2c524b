// Package adapters holds drop-ins that put triepack behind the interfaces of
// other libraries. They are a module of their own, so that those libraries stay
// out of the builds of programs that don't use them.
package adapters

// Package conformance checks the shipped dialects against lexers that others wrote, on real files.
//
// It is a module of its own, so that those lexers stay out of users' builds. The script
// conformance/run installs what the tests need and runs them.
package conformance

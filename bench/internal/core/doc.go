// Package core keeps all the entrants of a case on one CPU core. The cores of
// one machine can differ in speed by a third, as when they are of two kinds or
// share hardware with other guests.
package core

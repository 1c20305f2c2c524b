// Package frozen holds no code. Its tests open the packs that released versions
// wrote, from testdata, and check that they still give the same results.
//
// Those packs and their results are never rebuilt or edited: a failure here
// means that a change would break users' files.
package frozen

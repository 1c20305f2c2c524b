// Package robustness holds the tests of one promise: any bytes give either an
// error or a pack on which every operation ends and stays in bounds, on every
// kernel. They also hold validate.Verify to its word: a pack that it accepts
// must answer as its keys and rules say, whichever tables do the work.
//
// By default the costly tests take a sample. For all of each, and to fuzz
// (minimizing each new input would take most of the time):
//
//	go test ./internal/testkit/robustness -exhaustive -timeout 0
//	go test ./internal/testkit/robustness -run '^$' -fuzz FuzzEdits -fuzztime 10m -fuzzminimizetime 0
//	go test ./internal/testkit/robustness -run '^$' -fuzz FuzzBytes -fuzztime 10m -fuzzminimizetime 0
package robustness

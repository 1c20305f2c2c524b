package lexer

// The sizes that the scanner shares with the generator of its kernels. No pack depends on them.
const (
	// LaneCount is the number of lanes in a chunk.
	LaneCount = 8
	// LaneBytes is no power of two, which would put the lanes in the same cache sets.
	LaneBytes = 1056
	// SegmentBytes is the most text whose tokens are emitted at once.
	SegmentBytes = 3 * LaneBytes
	// ListLength is the room in each list of a segment's tokens. Lists are written a
	// whole vector at a time, so they have a block's worth to spare.
	ListLength = SegmentBytes + 64
	// GroupTokens is the number of tokens that a kernel takes from the lists at once.
	GroupTokens = 8
)

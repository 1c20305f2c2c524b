//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// portable.go says what these compute.

// STEP moves one lane past one byte. A load's offset has 12 bits, so each pair
// of lanes has its own pointer to the text.
#define STEP(lane, text, state) \
	MOVBU ((lane%2)*const_laneBytes)(text), R5; \
	MOVWU (R2)(R5<<2), R5;                      \
	ADD   R5, state;                            \
	MOVHU (R3)(state<<1), state

#define PAIR(text, states, first, second) \
	STEP(0, text, first);                     \
	STEP(1, text, second);                    \
	MOVH   second, (2*const_laneBytes)(states); \
	MOVH.P first, 2(states);                  \
	ADD    $1, text

// func speculateARM64(states *[chunkBytes]uint16, text *[chunkBytes]byte, columns *[256]uint32, transitions *uint16, initial uint16)
TEXT ·speculateARM64(SB), NOSPLIT, $0-34
	MOVD  states+0(FP), R0
	MOVD  text+8(FP), R1
	MOVD  columns+16(FP), R2
	MOVD  transitions+24(FP), R3
	MOVHU initial+32(FP), R6
	MOVD  R6, R7
	MOVD  R6, R8
	MOVD  R6, R9
	MOVD  R6, R10
	MOVD  R6, R11
	MOVD  R6, R12
	MOVD  R6, R13
	MOVD  $(2*const_laneBytes), R5
	ADD   R5, R1, R14
	ADD   R5, R14, R15
	ADD   R5, R15, R19
	ADD   R5<<1, R0, R20
	ADD   R5<<1, R20, R21
	ADD   R5<<1, R21, R22
	MOVD  $const_laneBytes, R4

loop:
	PAIR(R1, R0, R6, R7)
	PAIR(R14, R20, R8, R9)
	PAIR(R15, R21, R10, R11)
	PAIR(R19, R22, R12, R13)
	SUB  $1, R4
	CBNZ R4, loop
	RET

// TOPS gathers the top bits of the 64 bytes in V16 to V19 into a field of the block.
#define TOPS(field) \
	VCMTST V29.B16, V16.B16, V16.B16; \
	VCMTST V29.B16, V17.B16, V17.B16; \
	VCMTST V29.B16, V18.B16, V18.B16; \
	VCMTST V29.B16, V19.B16, V19.B16; \
	VAND   V28.B16, V16.B16, V16.B16; \
	VAND   V28.B16, V17.B16, V17.B16; \
	VAND   V28.B16, V18.B16, V18.B16; \
	VAND   V28.B16, V19.B16, V19.B16; \
	VADDP  V17.B16, V16.B16, V16.B16; \
	VADDP  V19.B16, V18.B16, V18.B16; \
	VADDP  V18.B16, V16.B16, V16.B16; \
	VADDP  V16.B16, V16.B16, V16.B16; \
	FMOVD  F16, field(R0)

// BELOW sets the top bit of a byte of out for each of 16 states, in a and b, that
// lies below V26: their difference is then negative.
#define BELOW(a, b, out) \
	VSUB  V26.H8, a.H8, V20.H8; \
	VSUB  V26.H8, b.H8, V21.H8; \
	VUZP2 V21.B16, V20.B16, out.B16

// BETWEEN keeps the top bits of below for the states that lie above low.
#define BETWEEN(low, a, b, below, out) \
	VSUB  a.H8, low.H8, V20.H8;       \
	VSUB  b.H8, low.H8, V21.H8;       \
	VUZP2 V21.B16, V20.B16, out.B16;  \
	VAND  below.B16, out.B16, out.B16

#define STARTS(low, field) \
	BETWEEN(low, V0, V1, V8, V16);  \
	BETWEEN(low, V2, V3, V9, V17);  \
	BETWEEN(low, V4, V5, V10, V18); \
	BETWEEN(low, V6, V7, V11, V19); \
	TOPS(field)

// func markNEON(blocks *block, states *uint16, text *byte, count int, limits *bounds) int
TEXT ·markNEON(SB), NOSPLIT, $0-48
	MOVD  blocks+0(FP), R0
	MOVD  states+8(FP), R1
	MOVD  text+16(FP), R2
	MOVD  count+24(FP), R3
	MOVD  limits+32(FP), R4
	VLD4R (R4), [V24.H8, V25.H8, V26.H8, V27.H8]
	MOVD  $0x8040201008040201, R5
	VDUP  R5, V28.D2
	VMOVI $0x80, V29.B16
	VMOVI $10, V30.B16
	MOVD  ZR, R4                                 // blocks done

loop:
	VLD1.P 64(R1), [V0.H8, V1.H8, V2.H8, V3.H8]
	VLD1.P 64(R1), [V4.H8, V5.H8, V6.H8, V7.H8]
	BELOW(V0, V1, V8)
	BELOW(V2, V3, V9)
	BELOW(V4, V5, V10)
	BELOW(V6, V7, V11)
	STARTS(V24, block_starts)
	STARTS(V25, block_shown)

	VLD1   (R2), [V16.B16, V17.B16, V18.B16, V19.B16]
	TOPS(block_high)
	VLD1.P 64(R2), [V16.B16, V17.B16, V18.B16, V19.B16]
	VCMEQ  V30.B16, V16.B16, V16.B16
	VCMEQ  V30.B16, V17.B16, V17.B16
	VCMEQ  V30.B16, V18.B16, V18.B16
	VCMEQ  V30.B16, V19.B16, V19.B16
	TOPS(block_newlines)

	// Stuck states are the highest.
	VUMAX V1.H8, V0.H8, V0.H8
	VUMAX V3.H8, V2.H8, V2.H8
	VUMAX V5.H8, V4.H8, V4.H8
	VUMAX V7.H8, V6.H8, V6.H8
	VUMAX V2.H8, V0.H8, V0.H8
	VUMAX V6.H8, V4.H8, V4.H8
	VUMAX V4.H8, V0.H8, V0.H8
	VUMIN V27.H8, V0.H8, V0.H8
	VCMEQ V27.H8, V0.H8, V0.H8
	VMOV  V0.D[0], R5
	VMOV  V0.D[1], R6
	ORR   R6, R5
	CBNZ  R5, done

	ADD $block__size, R0
	ADD $1, R4
	CMP R3, R4
	BLT loop

done:
	MOVD R4, ret+40(FP)
	RET

//go:build !purego

#include "textflag.h"

// portable.go says what these compute.

// WEIGHTS gives each byte of V31 the value of its bit in a mask.
#define WEIGHTS \
	MOVD $0x8040201008040201, R9; \
	VDUP R9, V31.D2

// SHARED sets R9 to a bit for each byte of V16 to V19 that shares a bit with V29.
#define SHARED \
	VCMTST V29.B16, V16.B16, V16.B16; \
	VCMTST V29.B16, V17.B16, V17.B16; \
	VCMTST V29.B16, V18.B16, V18.B16; \
	VCMTST V29.B16, V19.B16, V19.B16; \
	VAND   V31.B16, V16.B16, V16.B16; \
	VAND   V31.B16, V17.B16, V17.B16; \
	VAND   V31.B16, V18.B16, V18.B16; \
	VAND   V31.B16, V19.B16, V19.B16; \
	VADDP  V17.B16, V16.B16, V16.B16; \
	VADDP  V19.B16, V18.B16, V18.B16; \
	VADDP  V18.B16, V16.B16, V16.B16; \
	VADDP  V16.B16, V16.B16, V16.B16; \
	FMOVD  F16, R9

// NARROW keeps the buckets that both nibbles of each byte of text allow.
#define NARROW(text, low, high, buckets) \
	VUSHR $4, text.B16, V24.B16;             \
	VAND  V30.B16, text.B16, text.B16;       \
	VTBL  V24.B16, [high.B16], V24.B16;      \
	VTBL  text.B16, [low.B16], text.B16;     \
	VAND  V24.B16, buckets.B16, buckets.B16; \
	VAND  text.B16, buckets.B16, buckets.B16

#define PROBE(at, low, high) \
	VLD1.P 64(at), [V20.B16, V21.B16, V22.B16, V23.B16]; \
	NARROW(V20, low, high, V16);                         \
	NARROW(V21, low, high, V17);                         \
	NARROW(V22, low, high, V18);                         \
	NARROW(V23, low, high, V19)

// func markNibblesNEON(offsets, buckets, window *byte, marks []uint64)
TEXT ·markNibblesNEON(SB), NOSPLIT, $0-48
	MOVD   offsets+0(FP), R0
	MOVD   buckets+8(FP), R1
	MOVD   window+16(FP), R2
	MOVD   marks_base+24(FP), R3
	MOVD   marks_len+32(FP), R4
	MOVBU  0(R0), R5
	MOVBU  1(R0), R6
	MOVBU  2(R0), R7
	MOVBU  3(R0), R8
	ADD    R2, R5
	ADD    R2, R6
	ADD    R2, R7
	ADD    R2, R8
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1   (R1), [V4.B16, V5.B16, V6.B16, V7.B16]
	VMOVI  $0xff, V29.B16
	VMOVI  $0x0f, V30.B16
	WEIGHTS

word:
	VMOV   V29.B16, V16.B16
	VMOV   V29.B16, V17.B16
	VMOV   V29.B16, V18.B16
	VMOV   V29.B16, V19.B16
	PROBE(R5, V0, V1)
	PROBE(R6, V2, V3)
	PROBE(R7, V4, V5)
	PROBE(R8, V6, V7)
	SHARED
	MOVD   (R3), R10
	ORR    R9, R10
	MOVD.P R10, 8(R3)
	SUB    $1, R4
	CBNZ   R4, word
	RET

// AGREE keeps the buckets of first that are unpaired, or that second confirms.
#define AGREE(first, second) \
	VUSHR $4, second.B16, second.B16;      \
	VORR  V30.B16, second.B16, second.B16; \
	VAND  second.B16, first.B16, first.B16

// func pairGramsNEON(entries *byte, unpaired, stride int, hits []uint64)
TEXT ·pairGramsNEON(SB), NOSPLIT, $0-48
	MOVD  entries+0(FP), R0
	MOVD  unpaired+8(FP), R5
	MOVD  stride+16(FP), R2
	MOVD  hits_base+24(FP), R3
	MOVD  hits_len+32(FP), R4
	ADD   $1, R0, R1
	VDUP  R5, V30.B16
	WEIGHTS
	CMP   $1, R2
	BNE   two
	VMOVI $0x0f, V29.B16

stride_1:
	VLD1.P 64(R0), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1.P 64(R1), [V20.B16, V21.B16, V22.B16, V23.B16]
	AGREE(V16, V20)
	AGREE(V17, V21)
	AGREE(V18, V22)
	AGREE(V19, V23)
	SHARED
	MOVD.P R9, 8(R3)
	SUB    $1, R4
	CBNZ   R4, stride_1
	RET

two:
	// The odd buckets serve the earlier position of each pair.
	MOVD $0x050a, R5
	VDUP R5, V29.H8

stride_2:
	VLD1.P 32(R0), [V0.B16, V1.B16]
	VLD1.P 32(R1), [V20.B16, V21.B16]
	AGREE(V0, V20)
	AGREE(V1, V21)
	VZIP1  V0.B16, V0.B16, V16.B16
	VZIP2  V0.B16, V0.B16, V17.B16
	VZIP1  V1.B16, V1.B16, V18.B16
	VZIP2  V1.B16, V1.B16, V19.B16
	SHARED
	MOVD.P R9, 8(R3)
	SUB    $1, R4
	CBNZ   R4, stride_2
	RET

//go:build !purego

#include "textflag.h"

// A byte's low nibble picks a row of the set, and its high nibble a bit of that
// row. The high nibbles from 8 up pick no bit, but pick high from a second table.

// func lengthNEON(rows *[16]byte, high byte, text []byte) int
TEXT ·lengthNEON(SB), NOSPLIT, $0-48
	MOVD  rows+0(FP), R0
	MOVBU high+8(FP), R1
	MOVD  text_base+16(FP), R2
	MOVD  text_len+24(FP), R3
	VLD1  (R0), [V0.B16]
	MOVD  $0x8040201008040201, R4
	VEOR  V1.B16, V1.B16, V1.B16
	VMOV  R4, V1.D[0]
	VDUP  R1, V2.B16
	VMOV  ZR, V2.D[0]
	VMOVI $15, V3.B16
	VEOR  V4.B16, V4.B16, V4.B16
	MOVD  ZR, R5                  // bytes passed

loop:
	SUBS   $16, R3
	BLT    done
	VLD1.P 16(R2), [V5.B16]
	VUSHR  $4, V5.B16, V6.B16
	VAND   V3.B16, V5.B16, V5.B16
	VTBL   V5.B16, [V0.B16], V5.B16
	VTBL   V6.B16, [V1.B16], V7.B16
	VTBL   V6.B16, [V2.B16], V6.B16
	VAND   V7.B16, V5.B16, V5.B16
	VORR   V6.B16, V5.B16, V5.B16
	VCMEQ  V4.B16, V5.B16, V5.B16   // 0xff for each byte that is not in the set
	VMOV   V5.D[0], R6
	CBNZ   R6, found
	ADD    $8, R5
	VMOV   V5.D[1], R6
	CBNZ   R6, found
	ADD    $8, R5
	B      loop

found:
	RBIT R6, R6
	CLZ  R6, R6
	ADD  R6>>3, R5

done:
	MOVD R5, ret+40(FP)
	RET

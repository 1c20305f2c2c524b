package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// vectors is what differs between the instruction sets, so that each kernel is
// written once. Operations leave their operands as they were.
type vectors interface {
	name() string
	size() int
	load(Mem) Register
	// widen loads half a vector, and gives each byte 16 bits.
	widen(Mem) Register
	// repeat16 fills a vector with copies of 16 bytes, and repeat32 with copies
	// of a register's low 32 bits.
	repeat16(Mem) Register
	repeat32(Register) Register
	// apply runs an instruction, given in its SSE and its AVX form, on a and b.
	apply(old, vex func(...Op), a Register, b Op) Register
	and(a, b Register) Register
	or(a, b Register) Register
	// nonZero returns a bit for each byte.
	nonZero(Register) Register
	leave()
}

func binary(instruction func(a, b Op)) func(...Op) {
	return func(operands ...Op) { instruction(operands[0], operands[1]) }
}

func constant32(set vectors, value uint32) Register {
	r := GP64()
	MOVL(U32(value), r.As32())
	return set.repeat32(r)
}

func low32(r Register) Register { return r.(GPVirtual).As32() }

func lowLane(r Register) Register {
	x := XMM()
	VMOVD(low32(r), x)
	return x
}

type sse struct{}

func (sse) name() string { return "SSE" }
func (sse) size() int    { return 16 }
func (sse) leave()       {}

func (sse) load(m Mem) Register {
	v := XMM()
	MOVOU(m, v)
	return v
}

func (sse) widen(m Mem) Register      { return into(XMM(), binary(PMOVZXBW), m) }
func (s sse) repeat16(m Mem) Register { return s.load(m) }

func (sse) repeat32(r Register) Register {
	v := XMM()
	MOVQ(r, v)
	PSHUFD(Imm(0), v, v)
	return v
}

func (sse) apply(old, _ func(...Op), a Register, b Op) Register {
	v := XMM()
	MOVO(a, v)
	old(b, v)
	return v
}

func (s sse) and(a, b Register) Register { return s.apply(binary(PAND), nil, a, b) }
func (s sse) or(a, b Register) Register  { return s.apply(binary(POR), nil, a, b) }

func (s sse) nonZero(v Register) Register {
	zero := XMM()
	PXOR(zero, zero)
	PCMPEQB(v, zero)
	mask := s.highBits(zero)
	XORL(U32(0xffff), low32(mask))
	return mask
}

func (sse) highBits(v Register) Register {
	mask := GP64()
	PMOVMSKB(v, mask.As32())
	return mask
}

type avx2 struct{}

func (avx2) name() string { return "AVX2" }
func (avx2) size() int    { return 32 }
func (avx2) leave()       { VZEROUPPER() }

func into(v Register, instruction func(...Op), operands ...Op) Register {
	instruction(append(operands, v)...)
	return v
}

func ternary(instruction func(a, b, c Op)) func(...Op) {
	return func(operands ...Op) { instruction(operands[0], operands[1], operands[2]) }
}

func (avx2) load(m Mem) Register          { return into(YMM(), binary(VMOVDQU), m) }
func (avx2) widen(m Mem) Register         { return into(YMM(), VPMOVZXBW, m) }
func (avx2) repeat16(m Mem) Register      { return into(YMM(), binary(VBROADCASTI128), m) }
func (avx2) repeat32(r Register) Register { return into(YMM(), VPBROADCASTD, lowLane(r)) }
func (avx2) and(a, b Register) Register   { return into(YMM(), ternary(VPAND), b, a) }
func (avx2) or(a, b Register) Register    { return into(YMM(), ternary(VPOR), b, a) }

func (avx2) apply(_, vex func(...Op), a Register, b Op) Register { return into(YMM(), vex, b, a) }

func (avx2) zero() Register {
	zero := YMM()
	VPXOR(zero, zero, zero)
	return zero
}

func (s avx2) nonZero(v Register) Register {
	mask := s.highBits(into(YMM(), VPCMPEQB, s.zero(), v))
	NOTL(low32(mask))
	return mask
}

func (avx2) highBits(v Register) Register {
	mask := GP64()
	VPMOVMSKB(v, mask.As32())
	return mask
}

type avx512 struct{}

func (avx512) name() string { return "AVX512" }
func (avx512) size() int    { return 64 }
func (avx512) leave()       { VZEROUPPER() }

func (avx512) load(m Mem) Register          { return into(ZMM(), VMOVDQU64, m) }
func (avx512) widen(m Mem) Register         { return into(ZMM(), VPMOVZXBW, m) }
func (avx512) repeat16(m Mem) Register      { return into(ZMM(), VBROADCASTI32X4, m) }
func (avx512) repeat32(r Register) Register { return into(ZMM(), VPBROADCASTD, low32(r)) }
func (avx512) and(a, b Register) Register   { return into(ZMM(), VPANDD, b, a) }
func (avx512) or(a, b Register) Register    { return into(ZMM(), VPORD, b, a) }

func (avx512) apply(_, vex func(...Op), a Register, b Op) Register { return into(ZMM(), vex, b, a) }

func (avx512) nonZero(v Register) Register {
	return into(GP64(), binary(KMOVQ), into(K(), VPTESTMB, v, v))
}

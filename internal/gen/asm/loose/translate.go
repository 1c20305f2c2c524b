package main

import (
	"bytes"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/gen/asm/emit"
)

// A translator loads what it needs of the tables, and returns the code for one block.
// That code writes the block to the window and returns its marks.
type translator func(table, changes Mem) func(text, window Mem) GPVirtual

func translate(name string, prepare translator) {
	TEXT(name, NOSPLIT, "func(table *[256]byte, changes *[64]uint64, text, window *byte, marks []uint64)")
	Pragma("noescape")
	block := prepare(Mem{Base: parameter("table")}, Mem{Base: parameter("changes")})
	text, window := parameter("text"), parameter("window")
	marks, left := Load(Param("marks").Base(), GP64()), Load(Param("marks").Len(), GP64())
	Label("block")
	MOVQ(block(Mem{Base: text}, Mem{Base: window}), Mem{Base: marks})
	ADDQ(Imm(blockSize), text)
	ADDQ(Imm(blockSize), window)
	ADDQ(Imm(8), marks)
	DECQ(left)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

func loadZMM(from Mem) VecVirtual {
	vector := ZMM()
	VMOVDQU64(from, vector)
	return vector
}

// translatorAVX512 keeps both tables in registers: a permute looks up 128 bytes at once.
func translatorAVX512(table, changes Mem) func(text, window Mem) GPVirtual {
	lowHalf, highHalf, bits := loadZMM(table), loadZMM(table.Offset(blockSize)), loadZMM(singleBits)
	var rows [8]VecVirtual
	for i := range rows {
		rows[i] = loadZMM(changes.Offset(i * blockSize))
	}
	seven, bit4, bit5, firstLead := repeated(ZMM(), 7), repeated(ZMM(), 1<<4), repeated(ZMM(), 1<<5), repeated(ZMM(), 0xc0)
	return func(text, window Mem) GPVirtual {
		first, second := loadZMM(text), loadZMM(text.Offset(1))
		ascii, folded := K(), ZMM()
		VPMOVB2M(first, ascii)
		KNOTQ(ascii, ascii)
		VMOVDQA64(first, folded)
		VPERMI2B(highHalf, lowHalf, ascii, folded)
		VMOVDQU64(folded, window)

		// A pair's bit is in byte first%64*8 + second%64/8 of changes. The low seven
		// bits of that index go to the permutes, and the other two choose among them.
		const selectByThird = 0xd8
		index, column := ZMM(), ZMM()
		VPSLLW(Imm(3), first, index)
		VPSRLW(Imm(3), second, column)
		VPTERNLOGD(Imm(selectByThird), seven, column, index)
		var quarters [4]VecVirtual
		for i := range quarters {
			quarters[i] = ZMM()
			VMOVDQA64(index, quarters[i])
			VPERMI2B(rows[2*i+1], rows[2*i], quarters[i])
		}
		odd, upper := K(), K()
		VPTESTMB(bit4, first, odd)
		VPTESTMB(bit5, first, upper)
		VMOVDQU8(quarters[1], odd, quarters[0])
		VMOVDQU8(quarters[3], odd, quarters[2])
		VMOVDQU8(quarters[2], upper, quarters[0])

		const less, notLess = 1, 5
		bit, leads, changed, strays, marks := ZMM(), K(), K(), K(), GP64()
		VPERMB(bits, second, bit)
		VPCMPUB(Imm(notLess), firstLead, first, leads)
		VPTESTMB(bit, quarters[0], leads, changed)
		// As signed bytes, just the continuation bytes are below the first lead byte.
		VPCMPB(Imm(less), firstLead, second, ascii, strays)
		KORQ(strays, changed, changed)
		KMOVQ(changed, marks)
		return marks
	}
}

// translatorAVX2 looks up 16 bytes at a time. A shuffle gives 0 for a negative index, so
// with 16 taken off the index for each row, a byte meets its own row and those before.
// Each row is XORed with the one before it, so that all but its own cancel out.
func translatorAVX2(table, changes Mem) func(text, window Mem) GPVirtual {
	constant := func(name string, b byte) Mem { return emit.Constant(name, bytes.Repeat([]byte{b}, blockSize/2)) }
	sixteen, seven := constant("sixteen", 16), constant("seven", 7)
	var rows [8]VecVirtual
	for i := range rows {
		rows[i] = YMM()
		VBROADCASTI128(table.Offset(16*i), rows[i])
	}
	for i := len(rows) - 1; i > 0; i-- {
		VPXOR(rows[i-1], rows[i], rows[i])
	}
	return func(text, window Mem) GPVirtual {
		high := topBits(func(offset int) VecVirtual {
			first, index, folded, row := loadYMM(text.Offset(offset)), YMM(), YMM(), YMM()
			VPSHUFB(first, rows[0], folded)
			VMOVDQA(first, index)
			for _, next := range rows[1:] {
				VPSUBSB(sixteen, index, index)
				VPSHUFB(index, next, row)
				VPXOR(row, folded, folded)
			}
			VPBLENDVB(first, first, folded, folded)
			VMOVDQU(folded, window.Offset(offset))
			return first
		})
		marks := topBits(func(offset int) VecVirtual { return loadYMM(text.Offset(offset + 1)) })
		TESTQ(marks, marks)
		JNZ(LabelRef("wide"))
		TESTQ(high, high)
		JZ(LabelRef("done"))
		Label("wide")
		ANDNQ(marks, sixthBits(text.Offset(1)), marks)
		ANDNQ(marks, high, marks)
		ANDQ(sixthBits(text), high)
		JZ(LabelRef("done"))
		markChangesAVX2(text, changes, seven, high, marks)
		Label("done")
		return marks
	}
}

func loadYMM(from Mem) VecVirtual {
	vector := YMM()
	VMOVDQU(from, vector)
	return vector
}

// sixthBits returns bit 6 of each byte, which tells a lead byte from a continuation byte.
func sixthBits(block Mem) GPVirtual {
	return topBits(func(offset int) VecVirtual {
		doubled := loadYMM(block.Offset(offset))
		VPADDB(doubled, doubled, doubled)
		return doubled
	})
}

// markChangesAVX2 takes a turn for each different lead byte. A block in one script has few.
func markChangesAVX2(text, changes, seven Mem, leads, marks GPVirtual) {
	var columns, bits [2]VecVirtual
	for i := range columns {
		columns[i], bits[i] = loadYMM(text.Offset(i*blockSize/2+1)), YMM()
		VPAND(seven, columns[i], bits[i])
		VPSHUFB(bits[i], loadYMM(singleBits), bits[i])
		VPSRLW(Imm(3), columns[i], columns[i])
		VPAND(seven, columns[i], columns[i])
	}
	Label("lead")
	at, lead := GP64(), YMM()
	TZCNTQ(leads, at)
	VPBROADCASTB(text.Idx(at, 1), lead)
	MOVBQZX(text.Idx(at, 1), at)
	ANDQ(Imm(63), at)
	same, row := equalBits(text, lead), YMM()
	VPBROADCASTQ(changes.Idx(at, 8), row)
	changed := topBits(func(offset int) VecVirtual {
		i, found := offset/(blockSize/2), YMM()
		VPSHUFB(columns[i], row, found)
		VPAND(bits[i], found, found)
		VPCMPEQB(bits[i], found, found)
		return found
	})
	ANDQ(same, changed)
	ORQ(changed, marks)
	ANDNQ(leads, same, leads)
	JNZ(LabelRef("lead"))
}

package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/triepack/triepack/internal/section/lexer"
)

// A group's four lists fill one vector.
const groupTokens = lexer.GroupTokens

// expandTokens turns a listing into tokens, two to a vector.
func expandTokens() {
	TEXT("expandAVX512", NOSPLIT, "func(tokens *int32, list *uint16, count int, states *uint16, outcomes *int32, offset int, line, column int32)")
	Pragma("noescape")
	token, list := Mem{Base: Load(Param("tokens"), GP64())}, Mem{Base: Load(Param("list"), GP64())}
	left, states, outcomes := Load(Param("count"), GP64()), Load(Param("states"), GP64()), Load(Param("outcomes"), GP64())
	position, outcome := fieldMask(tokenPosition, tokenSize+tokenPosition), [2]OpmaskVirtual{fieldMask(tokenOutcome), fieldMask(tokenSize + tokenOutcome)}
	orders, taken := pairOrders()

	Comment("Base moves a token from the segment to the text. On the segment's first line, indent adds the columns before it.")
	base, indent, lineBits, scratch := ZMM(), ZMM(), ZMM(), GP64()
	VPBROADCASTQ(Load(Param("offset"), scratch), base)
	Load(Param("line"), scratch.As32())
	BTSQ(U8(32), scratch)
	VPBROADCASTQ(scratch, position, base)
	Load(Param("column"), scratch.As32())
	DECQ(scratch)
	SHLQ(U8(32), scratch)
	VPBROADCASTQ(scratch, indent)
	MOVL(U32(0xffff), scratch.As32())
	VPBROADCASTQ(scratch, lineBits)

	Label("group")
	group := ZMM()
	VMOVDQU(list.Offset(listStarts), group.AsX())
	for i, field := range []int{listEnds, listLines, listColumns} {
		VINSERTI32X4(U8(i+1), list.Offset(field), group, group)
	}
	for pair, order := range orders {
		two, onFirstLine := ZMM(), K()
		VPERMB_Z(group, order, taken, two)
		VPTESTNMQ(lineBits, two, position, onFirstLine)
		VPADDQ(base, two, two)
		VPADDQ(indent, two, onFirstLine, two)
		// The state on a token's last byte says what it is.
		for i, field := range outcome {
			MOVWLZX(list.Offset(listEnds+2*(2*pair+i)), scratch.As32())
			MOVWLZX(Mem{Base: states, Index: scratch, Scale: 2, Disp: -2}, scratch.As32())
			VPBROADCASTQ(Mem{Base: outcomes, Index: scratch, Scale: 8}, field, two)
		}
		VMOVDQU64(two, token.Offset(2*pair*tokenSize))
	}
	ADDQ(U8(2*groupTokens), list.Base)
	ADDQ(U32(groupTokens*tokenSize), token.Base)
	SUBQ(U8(groupTokens), left)
	JG(LabelRef("group"))
	VZEROUPPER()
	RET()
}

func constantMask(bits uint64) OpmaskVirtual {
	word := GP64()
	MOVQ(U64(bits), word)
	return maskOf(word)
}

// fieldMask selects the 8-byte fields at these offsets in a vector.
func fieldMask(offsets ...int) OpmaskVirtual {
	var bits uint64
	for _, offset := range offsets {
		bits |= 1 << (offset / 8)
	}
	return constantMask(bits)
}

// pairOrders returns, for each pair of a group, the permutation that moves its words from the
// lists to their fields, and the mask of the bytes that it fills.
func pairOrders() (orders [groupTokens / 2]VecVirtual, taken OpmaskVirtual) {
	lists := map[int]int{tokenStart: 0, tokenEnd: 1, tokenPosition: 2, tokenPosition + 4: 3}
	var filled uint64
	for pair := range orders {
		orders[pair] = bytesOf(fmt.Sprint("pair", pair), func(i int) int {
			list, ok := lists[i%tokenSize&^1]
			if !ok {
				return 0
			}
			filled |= 1 << i
			return 2*(list*groupTokens+2*pair+i/tokenSize) + i%2
		})
	}
	return orders, constantMask(filled)
}

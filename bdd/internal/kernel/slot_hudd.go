//go:build !buddy

package kernel

import (
	"math/bits"
	"reflect"
	"runtime"

	"github.com/dalzilio/rudd"
)

// Name is the rudd kernel that was compiled in.
const Name = "hudd"

// A slot is rudd's huddnode.
type slot struct {
	level     int32
	low, high int
	refcou    int32
}

func freeSlot(next int) slot { return slot{low: -1, high: next} }

// setNext links a free slot to another.
func (s *slot) setNext(next int) { s.high = next }

// disarm clears the finalizer of a handle, which would race with operations.
func disarm(h rudd.Node) {
	if *h > 1 {
		runtime.SetFinalizer((*int)(h), nil)
	}
}

type uniqueKey = [4 + 2*bits.UintSize/8]byte

// A uniqueTable finds the slot of a node.
type uniqueTable struct {
	slots *map[uniqueKey]int
	last  *uniqueKey
}

func uniqueTableOf(tables reflect.Value) uniqueTable {
	return uniqueTable{field[map[uniqueKey]int](tables, "unique"), field[uniqueKey](tables, "hbuff")}
}

func (u uniqueTable) clear() { clear(*u.slots) }

// dropLast removes the entry that rudd makes before it finds no free slot.
func (u uniqueTable) dropLast() { delete(*u.slots, *u.last) }

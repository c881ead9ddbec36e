//go:build buddy

package kernel

import (
	"reflect"

	"github.com/dalzilio/rudd"
)

// Name is the rudd kernel that was compiled in.
const Name = "buddy"

// uncounted is the reference count at which rudd gives a handle no finalizer.
const uncounted = 0x3FF

// A slot is rudd's buddynode.
type slot struct {
	refcou, level         int32
	low, high, hash, next int //nolint:unused // rudd reads hash
}

func freeSlot(next int) slot { return slot{refcou: uncounted, low: -1, next: next} }

// setNext links a free slot to another.
func (s *slot) setNext(next int) { s.next = next }

// disarm has nothing to do, since every slot is uncounted.
func disarm(rudd.Node) {}

// The uniqueTable of this kernel is part of the slots.
type uniqueTable struct{}

func uniqueTableOf(reflect.Value) uniqueTable { return uniqueTable{} }
func (uniqueTable) clear()                    {}
func (uniqueTable) dropLast()                 {}

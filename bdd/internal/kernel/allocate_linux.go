package kernel

import (
	"syscall"
	"unsafe"
)

// allocate returns a zeroed table, on huge pages if it is large: look-ups are at
// random, and with small pages most would miss the TLB.
func allocate[T any](n int) []T {
	const hugePage = 2 << 20
	table := make([]T, n)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), uintptr(n)*unsafe.Sizeof(table[0]))
	if len(bytes) >= hugePage {
		_ = syscall.Madvise(bytes, syscall.MADV_HUGEPAGE) // only advice
	}
	return table
}

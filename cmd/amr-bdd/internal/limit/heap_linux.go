package limit

import (
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

// PrepareHeap spares a short run its two largest costs, neither of which is in the
// model: a page fault for each 4 KiB that it touches, and Go's first collection.
// It leaves the heap alone if GOGC is set.
func PrepareHeap() {
	if _, set := os.LookupEnv("GOGC"); set {
		return
	}
	const firstPercent = 800 // of the 4 MiB at which Go collects first
	usual := debug.SetGCPercent(firstPercent)

	// Only mapped memory can be given huge pages, and Go maps its heap in chunks. A block
	// that is just too large for what is free leaves one more chunk free. The blocks are
	// never touched, and the first collection frees them too.
	const chunk = 4 << 20
	blocks := &[...][]byte{make([]byte, chunk+1), make([]byte, 2*chunk+1)}
	start := uintptr(unsafe.Pointer(&blocks[0][0])) &^ (chunk - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, 7*chunk, syscall.MADV_HUGEPAGE) // only advice
	runtime.AddCleanup(blocks, func(percent int) { debug.SetGCPercent(percent) }, usual)
}

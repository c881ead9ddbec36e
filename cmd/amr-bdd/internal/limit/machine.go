package limit

import (
	"os"
	"strconv"
	"strings"
	"syscall"
)

// DefaultMemory is nine tenths of the memory of the machine or the container,
// where the system would otherwise kill the process. It is 0 if that is unknown.
func DefaultMemory() Size {
	total := readSize("/proc/meminfo", "MemTotal:") << 10
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if quota := readSize(path, ""); quota > 0 {
			total = min(total, quota)
		}
	}
	return total / 10 * 9
}

// Addressable returns s, or less if a limit on the address space (ulimit -v)
// leaves less. Running out of that would be a crash and not an error. The runtime
// reserves much of it, and a heap needs room to spare.
func Addressable(s Size) Size {
	most := addressSpace()
	if most == 0 {
		return s
	}
	const threads = 64 << 20
	room := max((most-readSize("/proc/self/status", "VmSize:")<<10-threads)/2, 32<<20)
	if s == 0 {
		return room
	}
	return min(s, room)
}

// addressSpace returns the limit of ulimit -v, or 0.
func addressSpace() Size { return readSize("/proc/self/limits", "Max address space") }

// SpareAddressSpace restarts the process, if its address space is limited, with
// one malloc arena. Package net links the C library in, and that reserves 64 MiB
// for each thread: of 2 GiB, most of what Go's own reservations leave.
func SpareAddressSpace() {
	const arenas = "MALLOC_ARENA_MAX"
	if _, set := os.LookupEnv(arenas); set || addressSpace() == 0 {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), arenas+"=1")) // if it fails, go on as we are
	}
}

// readSize returns the number that follows a key in a file, or 0.
func readSize(path, key string) Size {
	data, _ := os.ReadFile(path)
	_, rest, _ := strings.Cut(string(data), key)
	for field := range strings.FieldsSeq(rest) {
		n, _ := strconv.ParseInt(field, 10, 64)
		return Size(n)
	}
	return 0
}

package limit

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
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

// Room returns the memory limit that fits under the process's resource limits,
// and names the tighter of them. It returns 0 if there is none. Running into one
// would be a crash and not an error: the runtime takes much of what they allow,
// and a heap needs room to spare.
func Room() (room Size, ulimit string) {
	const threads, least = 64 << 20, 32 << 20
	for _, l := range []struct{ ulimit, most, used string }{
		{"ulimit -v", "Max address space", "VmSize:"}, {"ulimit -d", "Max data size", "VmData:"},
	} {
		most := processLimit(l.most)
		if most == 0 {
			continue
		}
		if fits := max((most-readSize("/proc/self/status", l.used)<<10-threads)/2, least); room == 0 || fits < room {
			room, ulimit = fits, fmt.Sprintf("%s %d", l.ulimit, most>>10)
		}
	}
	return room, ulimit
}

var processLimits = sync.OnceValue(func() string { return read("/proc/self/limits") })

// processLimit returns one of the limits that ulimit sets, or 0.
func processLimit(name string) Size { return sizeAfter(processLimits(), name) }

// SpareAddressSpace restarts the process, if its address space is limited, with
// one malloc arena. Package net links the C library in, and that reserves 64 MiB
// for each thread: of 2 GiB, most of what Go's own reservations leave.
func SpareAddressSpace() {
	const arenas = "MALLOC_ARENA_MAX"
	if _, set := os.LookupEnv(arenas); set || processLimit("Max address space") == 0 {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), arenas+"=1")) // if it fails, go on as we are
	}
}

// readSize returns the number that follows a key in a file, or 0.
func readSize(path, key string) Size { return sizeAfter(read(path), key) }

func read(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func sizeAfter(text, key string) Size {
	_, rest, _ := strings.Cut(text, key)
	for field := range strings.FieldsSeq(rest) {
		n, _ := strconv.ParseInt(field, 10, 64)
		return Size(n)
	}
	return 0
}

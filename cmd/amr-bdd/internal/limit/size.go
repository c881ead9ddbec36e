// Package limit runs a command's work under its time and memory limits, and
// turns whatever ends it early, a panic too, into an error.
package limit

import (
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
)

// A Size is a number of bytes. As a flag it reads 4GiB, 500MB, 1.5G or 1000000.
type Size int64

var units = []struct {
	name  string
	bytes Size
}{
	{"TiB", 1 << 40}, {"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10},
	{"TB", 1e12}, {"GB", 1e9}, {"MB", 1e6}, {"KB", 1e3},
	{"T", 1 << 40}, {"G", 1 << 30}, {"M", 1 << 20}, {"K", 1 << 10}, {"B", 1},
}

// Set implements pflag.Value.
func (s *Size) Set(text string) error {
	number, scale := strings.ToLower(text), Size(1)
	for _, unit := range units {
		if rest, ok := strings.CutSuffix(number, strings.ToLower(unit.name)); ok {
			number, scale = rest, unit.bytes
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if n *= float64(scale); err != nil || math.IsNaN(n) || n < 0 || n >= math.MaxInt64 {
		return errors.New("give a size such as 500MiB or 4GiB")
	}
	*s = Size(math.Ceil(n))
	return nil
}

// String spells s in the largest binary unit that it reaches.
func (s Size) String() string {
	for _, unit := range units[:4] {
		if s >= unit.bytes {
			return strconv.FormatFloat(math.Round(100*float64(s)/float64(unit.bytes))/100, 'f', -1, 64) + unit.name
		}
	}
	return strconv.FormatInt(int64(s), 10)
}

// Type implements pflag.Value.
func (*Size) Type() string { return "SIZE" }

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
	most := readSize("/proc/self/limits", "Max address space")
	if most == 0 {
		return s
	}
	const threads = 128 << 20
	room := max((most-readSize("/proc/self/status", "VmSize:")<<10-threads)/2, 32<<20)
	if s == 0 {
		return room
	}
	return min(s, room)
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

// Package limit runs a command's work under its time and memory limits, and
// turns whatever ends it early, a panic too, into an error.
package limit

import (
	"errors"
	"math"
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

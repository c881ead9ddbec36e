package syntax

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// MaxWidth is the largest number of bits in a word.
const MaxWidth = 4096

// A WordValue is the meaning of a word constant.
type WordValue struct {
	Bits   *big.Int // the bit pattern, as an unsigned number
	Width  int
	Signed bool
}

// String spells w in decimal.
func (w WordValue) String() string {
	switch {
	case !w.Signed:
		return fmt.Sprintf("0ud%d_%v", w.Width, w.Bits)
	case w.Bits.Bit(w.Width-1) == 0:
		return fmt.Sprintf("0sd%d_%v", w.Width, w.Bits)
	}
	all := new(big.Int).Lsh(big.NewInt(1), uint(w.Width))
	return fmt.Sprintf("-0sd%d_%v", w.Width, all.Sub(all, w.Bits))
}

var wordPattern = regexp.MustCompile(`^0([us]?)([bBoOdDhH])([0-9]*)_([0-9a-fA-F_]+)$`)

// ParseWord reads a word constant such as 0ub4_1010.
func ParseWord(text string) (WordValue, error) {
	parts := wordPattern.FindStringSubmatch(text)
	if parts == nil {
		return WordValue{}, errors.New("expected a number, or a word constant such as 0ub4_1010 or 0ud8_200")
	}
	letter := strings.ToLower(parts[2])
	base := map[string]int{"b": 2, "o": 8, "d": 10, "h": 16}[letter]
	digits := strings.ReplaceAll(parts[4], "_", "")
	width := len(digits) * map[string]int{"b": 1, "o": 3, "h": 4}[letter]
	if parts[3] != "" {
		width, _ = strconv.Atoi(parts[3]) // too large a number reads as the largest
	} else if base == 10 {
		return WordValue{}, errors.New("a decimal word constant needs a width, as in 0ud8_200")
	}
	if width < 1 || width > MaxWidth || len(digits) > MaxWidth {
		return WordValue{}, fmt.Errorf("a word has from 1 to %d bits", MaxWidth)
	}
	bits, ok := new(big.Int).SetString(digits, base)
	if !ok {
		return WordValue{}, fmt.Errorf("%q is not a number in base %d", digits, base)
	}
	signed := parts[1] == "s"
	half := new(big.Int).Lsh(big.NewInt(1), uint(width-1))
	if bits.BitLen() > width || signed && base == 10 && bits.Cmp(half) > 0 {
		return WordValue{}, fmt.Errorf("the value does not fit in %d bits", width)
	}
	return WordValue{Bits: bits, Width: width, Signed: signed}, nil
}

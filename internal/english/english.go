// Package english spells counts and lists for people to read.
package english

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Number spells a count exactly up to 15 digits, as in 1,234,567, and beyond
// that to three significant digits, as in 3.43e30.
func Number(n *big.Int) string {
	digits := n.String()
	if len(digits) > 15 {
		return Rounded(n)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Rounded spells a count of 10 or more to three significant digits, as in 3.43e30.
func Rounded(n *big.Int) string {
	mantissa, exponent, _ := strings.Cut(new(big.Float).SetInt(n).Text('e', 2), "e+")
	return mantissa + "e" + strings.TrimPrefix(exponent, "0")
}

// Count spells a count with a regular noun, as in "1 state" and "2 states".
func Count(n *big.Int, noun string) string {
	if !n.IsInt64() || n.Int64() != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Few is Count for an int.
func Few(n int, noun string) string { return Count(big.NewInt(int64(n)), noun) }

// Share spells part as a percentage of whole. Only all is 100%, and only none 0%.
func Share(part, whole *big.Int) string {
	if part.Cmp(whole) == 0 {
		return "100%"
	}
	if part.Sign() == 0 {
		return "0%"
	}
	ratio, _ := new(big.Rat).SetFrac(part, whole).Float64()
	switch percent := 100 * ratio; {
	case percent < 0.1:
		return "under 0.1%"
	case percent > 99.9:
		return "over 99.9%"
	default:
		return strings.TrimSuffix(strconv.FormatFloat(percent, 'f', 1, 64), ".0") + "%"
	}
}

// List joins items as in "a, b or c", with the given last word.
func List(items []string, word string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + word + " " + items[len(items)-1]
}

// Some lists up to most items and counts the rest, as in "a, b and 3 more".
func Some(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return strings.Join(items[:most], ", ") + " and " + strconv.Itoa(len(items)-most) + " more"
}

// Lines spells ascending line numbers, as in "line 3" and "lines 3, 5 and 8".
func Lines(numbers []int) string {
	var items []string
	for _, n := range slices.Compact(slices.Clone(numbers)) {
		items = append(items, strconv.Itoa(n))
	}
	if len(items) == 1 {
		return "line " + items[0]
	}
	return "lines " + List(items, "and")
}

// Abridge returns text on one line, and without its middle if it is too long.
func Abridge(text string, longest int) string {
	words := strings.Fields(text)
	if text = strings.Join(words, " "); len(text) <= longest {
		return text
	}
	head := text[:max(strings.LastIndexByte(text[:longest*2/3], ' '), 0)]
	_, tail, _ := strings.Cut(text[len(text)-longest/4:], " ")
	open := strings.Count(head, "(") - strings.Count(head, ")")
	if closed := strings.Count(tail, ")") - strings.Count(tail, "("); open != closed {
		return head + " ..." + strings.Repeat(")", open)
	}
	return head + " ... " + tail
}

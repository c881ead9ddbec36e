package english

import (
	"math/big"
	"testing"
)

func TestSpelling(t *testing.T) {
	n := big.NewInt
	power := func(base, exponent int64) *big.Int { return new(big.Int).Exp(n(base), n(exponent), nil) }
	for want, got := range map[string]string{
		"0 states":            Count(n(0), "state"),
		"1 state":             Few(1, "state"),
		"999":                 Number(n(999)),
		"1,000":               Number(n(1000)),
		"999,999,999,999,999": Number(n(999_999_999_999_999)),
		"1.00e16":             Number(n(9_999_999_999_999_999)),
		"3.43e30 states":      Count(power(3, 64), "state"),
		"1.00e1000":           Number(power(10, 1000)),
		"100%":                Share(n(0), n(0)),
		"0%":                  Share(n(0), n(3)),
		"50%":                 Share(n(1), n(2)),
		"59.3%":               Share(n(48), n(81)),
		"under 0.1%":          Share(n(1), power(10, 1000)),
		"over 99.9%":          Share(n(99_999), n(100_000)),
		"1.23e7":              Rounded(n(12_345_678)),
		"a, b":                Some([]string{"a", "b"}, 2),
		"a, b and 1 more":     Some([]string{"a", "b", "c"}, 2),
		"a":                   List([]string{"a"}, "or"),
		"a, b or c":           List([]string{"a", "b", "c"}, "or"),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

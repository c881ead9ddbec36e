package binary

import (
	"math/big"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

func TestEveryCodeOfFewBits(t *testing.T) {
	for width := range 5 {
		m := bdd.New()
		vars := m.NewVars(4)[:width]
		var smaller []uint64
		for n := range uint64(1<<width + 2) {
			code := new(big.Int).SetUint64(n)
			if got := Below(m, vars, code).Rows(vars); !slices.Equal(got, smaller) {
				t.Errorf("%d bits: the codes below %d are %v", width, n, got)
			}
			if n >= 1<<width {
				continue
			}
			smaller = append(smaller, n)
			one := Equal(m, vars, code)
			if rows := one.Rows(vars); !slices.Equal(rows, []uint64{n}) || Decode(one.Pick(vars)).Cmp(code) != 0 {
				t.Errorf("%d bits: %d is spelled %v, and reads back as %v", width, n, rows, Decode(one.Pick(vars)))
			}
		}
	}
}

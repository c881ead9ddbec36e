package bitvec

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// An operand is an Int of variables, with the cube that gives it each value.
type operand struct {
	Int
	at func(n int64) bdd.Node
}

func randomOperand(c Circuit, r *rand.Rand) operand {
	low := []int64{0, 0, -3, 5, -20, math.MinInt32, math.MaxInt32 - 9, 65530}[r.IntN(8)]
	high := low + r.Int64N(10)
	code := c.Variables(c.NewVars(width(0, high-low)))
	return operand{c.FromCode(code, low, high), func(n int64) bdd.Node {
		return c.Equal(code, c.Constant(big.NewInt(n-low), len(code)))
	}}
}

func TestIntegersAgreeWithInt32(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		c := NewCircuit(bdd.New())
		a, b := randomOperand(c, r), randomOperand(c, r)
		quotient, remainder := c.DivMod(a.Int, b.Int)
		less, equal := c.IntLess(a.Int, b.Int), c.IntEqual(a.Int, b.Int)
		results := []Int{
			c.Sum(a.Int, b.Int), c.Difference(a.Int, b.Int), c.Product(a.Int, b.Int),
			c.Min(a.Int, b.Int), c.Max(a.Int, b.Int), quotient, remainder,
		}
		capped := c.SumUpTo([]Int{a.Int, b.Int}, 7)
		for x := a.Low; x <= a.High; x++ {
			for y := b.Low; y <= b.High; y++ {
				point, p, q := a.at(x).And(b.at(y)), int32(x), int32(y)
				want := []int32{p + q, p - q, p * q, min(p, q), max(p, q)}
				if q != 0 {
					want = append(want, p/q, p%q)
				}
				for i, n := range want {
					if got := results[i].Value(point.Intersects); got != int64(n) || got < results[i].Low || got > results[i].High {
						t.Fatalf("operation %d of %d and %d: got %d in %d..%d, want %d", i, x, y, got, results[i].Low, results[i].High, n)
					}
				}
				if less.Intersects(point) != (x < y) || equal.Intersects(point) != (x == y) || min(capped.Value(point.Intersects), 7) != int64(min(p+q, 7)) {
					t.Fatalf("wrong comparison of %d and %d", x, y)
				}
			}
		}
	}
}

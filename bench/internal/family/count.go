package family

import "math/big"

// term is factor * base^exponent. A zero factor excuses a negative exponent.
func term(factor, base, exponent int) *big.Int {
	power := new(big.Int).Exp(number(base), number(exponent), nil)
	return power.Mul(power, number(factor))
}

func number(n int) *big.Int { return big.NewInt(int64(n)) }

func sum(terms ...*big.Int) *big.Int {
	total := new(big.Int)
	for _, t := range terms {
		total.Add(total, t)
	}
	return total
}

func minus(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

// cutTo is the reachable distance to a part with so many states and transitions.
func (f Facts) cutTo(states, transitions *big.Int) *big.Int {
	return minus(sum(f.States, f.Transitions), sum(states, transitions))
}

package problem

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Candidate is a repaired structure that has passed Verify.
type Candidate struct {
	M    *symbolic.Kripke
	Cost *big.Int
	// Operations are those that made it of a KMTS. A repair of the concrete
	// structure may have none.
	Operations []Operation
	// Abstract says that it was found on an abstraction of the model.
	Abstract bool
}

// ByCost orders candidates, the cheapest first.
func ByCost(a, b Candidate) int { return a.Cost.Cmp(b.Cost) }

// An Operation is one basic repair operation (section 5.2) as it was applied.
type Operation struct {
	// Text is its name and arguments, such as "AddMust(a0, a2)".
	Text string
	// Before and After are the concrete structure around it.
	Before, After *symbolic.Kripke
}

// Candidate checks k, and returns it with its cost.
func (p *Problem) Candidate(k *symbolic.Kripke) (Candidate, error) {
	if err := p.Verify(k); err != nil {
		return Candidate{}, err
	}
	return Candidate{M: k, Cost: p.Cost(k)}, nil
}

package sat

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/internal/budget"
)

func accept(Model) ([]Clause, error) { return nil, nil }

// agreesWithTruthTable solves a random formula with a cardinality constraint.
// Half of its clauses are held back until a model breaks them.
func agreesWithTruthTable(t *testing.T, seed uint64) {
	r := rand.New(rand.NewPCG(seed, 0))
	c, vars := New(t.Context()), make([]Lit, 3+r.IntN(8))
	for i := range vars {
		vars[i] = c.Var()
	}
	clauses := make([]Clause, r.IntN(4*len(vars)))
	for i := range clauses {
		for range 1 + min(r.IntN(12), 2+r.IntN(2)) {
			clauses[i] = append(clauses[i], vars[r.IntN(len(vars))]*Bool(r.IntN(2) == 0))
		}
		if i%2 == 0 {
			c.Add(c.Or(clauses[i]...))
		}
	}
	k := r.IntN(len(vars) + 1)
	c.AtMost(k, vars)
	broken := func(m Model) []Clause {
		return slices.DeleteFunc(slices.Clone(clauses), func(c Clause) bool { return slices.ContainsFunc(c, m.Holds) })
	}
	want := false
	for row := range uint(1) << len(vars) {
		m := make(Model, 1+len(vars))
		for i := range vars {
			m[i+1] = row>>i&1 == 1
		}
		want = want || bits.OnesCount(row) <= k && len(broken(m)) == 0
	}
	got, err := c.Solve(vars[:r.IntN(len(vars))], func(m Model) ([]Clause, error) { return broken(m), nil })
	if err != nil || (got != nil) != want {
		t.Errorf("seed %d: model %v, error %v; satisfiable is %v", seed, got, err, want)
	}
	if got != nil && len(slices.DeleteFunc(vars, func(v Lit) bool { return !got.Holds(v) })) > k {
		t.Errorf("seed %d: more than %d are true in %v", seed, k, got)
	}
}

func TestSolversAtOnceAgreeWithTruthTables(t *testing.T) {
	var wg sync.WaitGroup
	for half := range uint64(2) {
		wg.Go(func() {
			for seed := range uint64(1500) {
				agreesWithTruthTable(t, 2*seed+half)
			}
		})
	}
	wg.Wait()
}

// randomClauses returns clauses of three literals, as many as make them hardest,
// of those that wanted accepts.
func randomClauses(r *rand.Rand, c *CNF, variables int, wanted func(Clause) bool) (clauses []Clause) {
	first := c.Var()
	for range variables - 1 {
		c.Var()
	}
	for len(clauses) < variables*426/100 {
		clause := make(Clause, 3)
		for i := range clause {
			clause[i] = (first + Lit(r.IntN(variables))) * Bool(r.IntN(2) == 0)
		}
		if wanted(clause) {
			c.Add(clause...)
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

// A wrong learned clause shows as a missed model, so these formulas are built
// around one, and are hard enough for restarts and forgetting.
func TestPlantedModelsAreFound(t *testing.T) {
	const variables = 220
	for seed := range uint64(12) {
		r, c, planted := rand.New(rand.NewPCG(seed, 1)), New(t.Context()), make(Model, 1+variables)
		for v := range planted {
			planted[v] = r.IntN(2) == 0
		}
		// The opposite model is planted too, or the signs would give the first away.
		clauses := randomClauses(r, c, variables, func(clause Clause) bool {
			return slices.ContainsFunc(clause, planted.Holds) && slices.ContainsFunc(clause, func(l Lit) bool { return planted.Holds(-l) })
		})
		m, err := c.Solve(nil, accept)
		if m == nil || slices.ContainsFunc(clauses, func(c Clause) bool { return !slices.ContainsFunc(c, m.Holds) }) {
			t.Errorf("seed %d: model %v, error %v", seed, m, err)
		}
	}
}

func TestAvoidedLiteralsAreFalseIfTheyCanBe(t *testing.T) {
	c := New(t.Context())
	a, b, d := c.Var(), c.Var(), c.Var()
	c.Add(a, b, d)
	if m, err := c.Solve([]Lit{-a, d}, accept); err != nil || !m.Holds(a) || m.Holds(d) {
		t.Errorf("model %v, error %v", m, err)
	}
}

func pigeonhole(ctx context.Context, pigeons, holes int) *CNF {
	c := New(ctx)
	inHole := make([][]Lit, holes)
	for range pigeons {
		var somewhere Clause
		for h := range inHole {
			v := c.Var()
			inHole[h], somewhere = append(inHole[h], v), append(somewhere, v)
		}
		c.Add(somewhere...)
	}
	for _, lits := range inHole {
		c.AtMost(1, lits)
	}
	return c
}

func TestPigeonholes(t *testing.T) {
	for _, pigeons := range []int{8, 9} {
		if m, err := pigeonhole(t.Context(), pigeons, 8).Solve(nil, accept); err != nil || (m != nil) != (pigeons == 8) {
			t.Errorf("%d pigeons in 8 holes: model %v, error %v", pigeons, m, err)
		}
	}
}

func TestSolverEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	// No resolution proof of this is short enough to finish.
	if _, err := pigeonhole(ctx, 31, 30).Solve(nil, accept); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("error %v", err)
	}
}

func TestSolverEndsWithItsBudget(t *testing.T) {
	var spent [2]int64
	for i := range spent {
		ctx, cancel := budget.Limit(t.Context(), 100_000)
		ctx = budget.Watch(ctx, func(total int64) { spent[i] = total })
		if _, err := pigeonhole(ctx, 31, 30).Solve(nil, accept); !errors.Is(err, budget.ErrSpent) {
			t.Errorf("error %v", err)
		}
		cancel()
	}
	if spent[0] != spent[1] || spent[0] > 110_000 {
		t.Errorf("two runs spent %d", spent)
	}
}

package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/best"
	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// randomSymbolic returns a problem over two bits, one input and a fresh bit, with
// all that SMV adds: fairness, deadlocks, invariants, a frozen variable, spare
// valuations and an environment.
func randomSymbolic(r *rand.Rand) *problem.Problem {
	m := bdd.New()
	variable := func(kind symbolic.VariableKind) *symbolic.Variable {
		pair := m.NewVars(2)
		v := &symbolic.Variable{Kind: kind, Bits: pair[:1], Size: big.NewInt(2), Format: (*big.Int).String}
		if kind != symbolic.InputVariable {
			v.Next = pair[1:]
		}
		return v
	}
	x, y, fresh, in := variable(symbolic.StateVariable), variable(symbolic.StateVariable), variable(symbolic.StateVariable), variable(symbolic.InputVariable)
	fresh.Fresh = true
	sp := symbolic.NewSpace(m, []*symbolic.Variable{x, y, fresh, in})
	random := func(percent int, bits ...bdd.Var) bdd.Node {
		var rows []uint64
		for row := range uint64(1) << len(bits) {
			if r.IntN(100) < percent {
				rows = append(rows, row)
			}
		}
		return m.FromRows(bits, rows)
	}
	state := []bdd.Var{x.Bits[0], y.Bits[0]}
	step := []bdd.Var{x.Bits[0], y.Bits[0], in.Bits[0], x.Next[0], y.Next[0]}
	d := symbolic.Definition{
		Space: sp, Valuations: sp.States(m.True()),
		Initial: sp.States(m.Cube(state, []bool{false, false}).Or(random(10, state...)).Diff(m.Var(fresh.Bits[0]))),
		Parts:   []symbolic.Relation{sp.Relation(random(30, step...).Diff(m.Var(fresh.Next[0])))},
		Labels:  map[string]symbolic.States{"p": sp.States(random(50, state...)), "q": sp.States(random(50, state...))},
	}
	if r.IntN(6) == 0 {
		y.Kind, d.Parts = symbolic.FrozenVariable, append(d.Parts, sp.Unchanged(y))
	}
	for range r.IntN(3) {
		d.Justice = append(d.Justice, sp.Relation(random(60, step[:2+r.IntN(2)]...)))
	}
	allow := 1 + r.IntN(15)
	p := &problem.Problem{
		M: symbolic.NewKripke(d), CountEdits: r.IntN(2) == 0,
		Allow:     problem.Allow{Add: allow&1 != 0, Remove: allow&2 != 0, States: allow&4 != 0, Relabel: allow > 12},
		Protected: sp.Relation(random(30*r.IntN(2), step...)),
		Env:       [][]*symbolic.Variable{nil, nil, nil, {in}, {x}, {in, x}}[r.IntN(6)],
		Targets:   []symbolic.Spec{{Kind: symbolic.CTL, Formula: oracle.RandomFormula(r, 1+r.IntN(2), "p", "q")}},
	}
	switch r.IntN(8) {
	case 0:
		p.Targets = append(p.Targets, symbolic.Spec{Kind: symbolic.DeadlockFree})
	case 1:
		p.Targets = append(p.Targets, symbolic.Spec{Kind: symbolic.Invar, Steps: sp.Relation(random(85, step...))})
	case 2:
		p.Targets = append(p.Targets, symbolic.Spec{Kind: symbolic.Invar, Formula: ctl.Or(ctl.Atom("p"), ctl.Atom("q"))})
	case 3, 4:
		p.Targets[0].Formula = ctl.Unary(ctl.AG, p.Targets[0].Formula)
	}
	return p
}

// nearby visits the structures that differ from k in the steps of at most depth
// pairs of states, each pair's source being reachable when it is edited.
func nearby(p *problem.Problem, k *symbolic.Kripke, depth int, done symbolic.Relation, visit func(*symbolic.Kripke)) {
	if visit(k); depth == 0 {
		return
	}
	sp := k.Space()
	on := sp.Manager().Var(sp.Variables()[3].Bits[0])
	targets := k.States()
	if p.Allow.States {
		targets = targets.Or(k.Spare())
	}
	for pairs := k.Reachable().Times(targets).Minus(done); !pairs.IsEmpty(); pairs = pairs.Minus(done) {
		pair := pairs.Pick()
		done = done.Or(pair)
		old := k.Steps(pair.Sources(), pair.Targets())
		for _, inputs := range []bdd.Node{on, on.Not(), sp.Manager().True(), sp.Manager().False()} {
			steps := pair.And(sp.Relation(inputs))
			remove, add := old.Minus(steps), steps.Minus(old)
			if steps != old && (p.Allow.Remove || remove.IsEmpty()) && (p.Allow.Add || add.IsEmpty()) {
				nearby(p, k.AddStates(pair.Targets()).Rewire(remove, add), depth-1, done, visit)
			}
		}
	}
}

// Solve has each repair verified, so what is left to test is that it overlooks none.
func TestOverlooksNoRepairWithInputs(t *testing.T) {
	repaired := 0
	for seed := range 200 * *scale {
		p := randomSymbolic(oracle.Rand(seed))
		if p.Verify(p.M) == nil {
			continue
		}
		out := solve(t, p, Options{MaxNewStates: 1})
		checkCheapProofs(t, seed, p, out)
		least := big.NewInt(unbounded)
		if len(out.Repairs) > 0 {
			repaired, least = repaired+1, out.Repairs[0].Cost
		}
		depth := 4
		if p.Allow.Add {
			depth = 2
		}
		nearby(p, p.M, min(depth, int(least.Int64())-1), p.M.Space().NoSteps(), func(k *symbolic.Kripke) {
			if c, err := p.Candidate(k); err == nil && c.Cost.Cmp(least) < 0 {
				t.Fatalf("seed %d: a repair costs %d, but the outcome is %+v", seed, c.Cost, out)
			}
		})
	}
	if repaired < 20 {
		t.Errorf("only %d problems had a repair", repaired)
	}
}

// With -scale 10 -v, this also lists the cases in which best misses the minimum.
func TestBestNeverBeatsTheProofs(t *testing.T) {
	for seed := range 200 * *scale {
		p := randomSymbolic(oracle.Rand(seed))
		if p.Verify(p.M) == nil {
			continue
		}
		out := solve(t, p, Options{MaxNewStates: 1})
		found, _ := best.Repair(p, control.New(p), best.Options{Floor: big.NewInt(1), Wanted: 1})
		if len(found) > 0 && (out.Impossible || found[0].Cost.Cmp(out.LowerBound) < 0) {
			t.Errorf("seed %d: best finds a repair that costs %d, but the outcome is %+v", seed, found[0].Cost, out)
		}
		if len(out.Repairs) > 0 && (len(found) == 0 || found[0].Cost.Cmp(out.Repairs[0].Cost) > 0) {
			e := symbolic.Diff(p.M, out.Repairs[0].M)
			t.Logf("seed %d: best has %d repairs and misses one that adds %d, removes %d and changes the inputs of %d; "+
				"%s, %d specs, %d variables for the environment, dead states %v", seed, len(found), e.Added.Count(), e.Removed.Count(),
				e.Gained.Or(e.Lost).Count(), p.Targets[0].Formula, len(p.Targets), len(p.Env), p.M.Live() != p.M.States())
		}
	}
}

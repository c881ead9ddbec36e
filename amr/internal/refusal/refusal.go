// Package refusal proves that a problem has no repair, and says why.
package refusal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr/internal/bound"
	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Proof is the reason why no repair exists.
type Proof struct {
	Reason string
	// Hint names a change to the problem that escapes the proof, if there is one.
	Hint string
	// Attack is a run in which the environment forces the failure, if it does.
	Attack []symbolic.Relation
}

type prover struct {
	p    *problem.Problem
	game *control.Game
	work int64 // for each argument
}

// Prove returns a proof that p has no repair, or nil if it finds none. It gives
// up any one argument after the given BDD work.
func Prove(p *problem.Problem, game *control.Game, work int64) *Proof {
	pr := prover{p, game, work}
	failing := slices.DeleteFunc(slices.Clone(p.Targets), p.M.Holds)
	for _, target := range failing {
		if proof := pr.initially(target); proof != nil {
			return proof
		}
	}
	for _, target := range failing {
		if pr.refutes(target) {
			return pr.explain(target)
		}
		if proof := pr.inescapable(target); proof != nil {
			return proof
		}
	}
	if len(p.Specs()) > 1 && pr.refutes(p.Specs()...) {
		return pr.conflict(failing)
	}
	return nil
}

// initially proves that a spec fails in an initial state whatever follows it.
func (pr prover) initially(spec symbolic.Spec) *Proof {
	m, d := pr.p.M, pr.p.Demand(spec)
	if d.Successor && !pr.p.Allow.Add && m.Initial().Meets(m.Blocked()) {
		return &Proof{Reason: "an initial state has no successor, and none may be added", Hint: Widen(pr.alone())}
	}
	if !d.Steps.IsZero() {
		return pr.permanent(spec)
	}
	if pr.p.Allow.Relabel {
		return nil
	}
	initial := m.Initial()
	if d.Always.IsZero() {
		initial = initial.And(m.Live())
	}
	first := now(d.Formula(), map[ctl.Formula]ctl.Formula{})
	wrong := initial.Minus(m.Where(first))
	switch {
	case wrong.IsEmpty():
		return nil
	case !bound.Satisfiable(relaxed(pr.p), []symbolic.Spec{spec}):
		return unsatisfiable(spec)
	case pr.noValuation(first):
		return needsValuation(spec, first)
	}
	return &Proof{
		Reason: fmt.Sprintf("%s is false in an initial state's own labels%s, and a repair never changes the initial states",
			spec.Text, spell(wrong)),
		Hint: "correct the initial states or the spec, or let labels change: add relabel to --allow",
	}
}

// permanent proves that a step which breaks an invariant of steps must stay.
func (pr prover) permanent(spec symbolic.Spec) *Proof {
	m := pr.p.M
	if !pr.p.Allow.Remove {
		return &Proof{Reason: "a reachable step breaks " + spec.Text + ", and none may be removed", Hint: Widen(pr.alone())}
	}
	steps := m.Steps(m.Initial(), m.States()).And(pr.p.Protected).Minus(spec.Steps)
	if steps.IsEmpty() {
		return nil
	}
	return &Proof{
		Reason: "the environment can force " + spec.Text + " to fail, by a protected step from an initial state",
		Hint:   "weaken the spec, or leave more to the repair with less --protect",
		Attack: []symbolic.Relation{steps.And(steps.Pick())},
	}
}

// now returns what f, in positive normal form, asks of the labels of the state
// where it is evaluated.
func now(f ctl.Formula, memo map[ctl.Formula]ctl.Formula) ctl.Formula {
	if f.Propositional() {
		return f
	}
	if _, ok := memo[f]; !ok {
		switch f.Op() {
		case ctl.OpAnd, ctl.OpOr:
			memo[f] = ctl.Binary(f.Op(), now(f.Left(), memo), now(f.Right(), memo))
		case ctl.AG, ctl.EG:
			memo[f] = now(f.Left(), memo)
		case ctl.AU, ctl.EU, ctl.AW, ctl.EW:
			memo[f] = ctl.Or(now(f.Left(), memo), now(f.Right(), memo))
		default:
			memo[f] = ctl.True()
		}
	}
	return memo[f]
}

// spell names one state of s in brackets, if that is short.
func spell(s symbolic.States) string {
	const most = 6
	var values []string
	for _, a := range s.Valuation() {
		values = append(values, a.Variable.Name+" = "+a.Value)
	}
	if len(values) == 0 || len(values) > most {
		return ""
	}
	return " (" + strings.Join(values, ", ") + ")"
}

// refutes reports whether it can prove that no repair satisfies some specs.
func (pr prover) refutes(specs ...symbolic.Spec) bool {
	return pr.loses(pr.game, specs...) || !bound.Satisfiable(pr.p, specs)
}

// loses reports whether the game is lost in an initial state.
func (pr prover) loses(game *control.Game, specs ...symbolic.Spec) (lost bool) {
	m := pr.p.M
	m.Space().Manager().Try(pr.work, func() {
		lost = !m.Initial().And(m.Live()).SubsetOf(game.Possible(pr.p.Conjunction(specs)))
	})
	return lost
}

// rewirable returns p with every edit of states and transitions allowed, and
// nothing protected.
func rewirable(p *problem.Problem) *problem.Problem {
	q := relaxed(p)
	q.Allow.Relabel = p.Allow.Relabel
	return q
}

// relaxed returns p with every edit allowed and nothing protected.
func relaxed(p *problem.Problem) *problem.Problem {
	q := uncontested(p)
	q.Allow = problem.Allow{Add: true, Remove: true, Relabel: true, States: true}
	return q
}

// uncontested returns p without an environment.
func uncontested(p *problem.Problem) *problem.Problem {
	q := *p
	q.Env, q.Protected = nil, p.M.Space().NoSteps()
	return &q
}

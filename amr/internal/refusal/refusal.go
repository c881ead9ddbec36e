// Package refusal proves that a problem has no repair, and says why.
package refusal

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/bound"
	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Proof is the reason why no repair exists.
type Proof struct {
	// Reason names the lines of the model that it rests on.
	Reason string
	// Hint names changes that escape the proof.
	Hint string
	// Attack is a run in which the environment forces the failure, if it does.
	Attack []symbolic.Relation
}

type prover struct {
	p     *problem.Problem
	game  *control.Game
	model symbolic.Model
	work  int64 // for each argument
}

// of returns a prover like pr for another problem.
func (pr prover) of(p *problem.Problem) prover {
	pr.p, pr.game = p, control.New(p)
	return pr
}

// Prove returns a proof that p, which is about model, has no repair, or nil if it
// finds none. It gives up any one argument after the given BDD work.
func Prove(p *problem.Problem, game *control.Game, model symbolic.Model, work int64) *Proof {
	pr := prover{p, game, model, work}
	if !pr.impossible() {
		return nil
	}
	proof := pr.explain()
	if flags := Try(Remedies(p, work)); flags != "" {
		proof.Hint += ", or " + flags
	}
	return proof
}

func failingTargets(p *problem.Problem) []symbolic.Spec {
	return slices.DeleteFunc(slices.Clone(p.Targets), p.M.Holds)
}

// impossible reports whether it can prove that there is no repair.
func (pr prover) impossible() bool {
	failing := failingTargets(pr.p)
	// One spec may be refuted within the budget where all together are not.
	return slices.ContainsFunc(failing, pr.refutesAlone) ||
		len(pr.p.Specs()) > 1 && pr.refutes(pr.p.Specs()...) ||
		!pr.lostPremise().IsZero()
}

// refutesAlone reports whether it can prove that no repair makes a target hold.
func (pr prover) refutesAlone(target symbolic.Spec) bool {
	return pr.falseAtFirst(target) || pr.refutes(target) || pr.inescapable(target) != nil
}

// lostPremise returns a premise that must stay reachable and cannot, if it finds one.
func (pr prover) lostPremise() (lost ctl.Formula) {
	m := pr.p.M
	m.Space().Manager().Try(pr.work, func() {
		for _, premise := range pr.p.Premises(pr.p.NonVacuous) {
			reached := ctl.And(pr.p.Conjunction(pr.p.Specs()), ctl.Unary(ctl.EF, premise.Formula))
			// The game speaks of live states, which all are if all were.
			if (premise.Live || m.States() == m.Live()) && m.Initial().SubsetOf(m.Live()) && !m.Initial().Meets(pr.game.Possible(reached)) {
				lost = premise.Formula
				return
			}
		}
	})
	return lost
}

// falseAtFirst reports whether a target fails, whatever a repair does further on.
func (pr prover) falseAtFirst(spec symbolic.Spec) bool {
	m, d := pr.p.M, pr.p.Demand(spec)
	switch {
	case d.Successor:
		return !pr.p.Allow.Add && m.Initial().Meets(m.Blocked())
	case !d.Steps.IsZero():
		return !pr.p.Allow.Remove || !pr.protectedViolations(d.Steps).IsEmpty()
	}
	_, wrong := pr.mislabelled(spec)
	return !wrong.IsEmpty()
}

// protectedViolations returns the protected steps from an initial state that are
// not among some steps.
func (pr prover) protectedViolations(steps symbolic.Relation) symbolic.Relation {
	m := pr.p.M
	return m.Steps(m.Initial(), m.States()).And(pr.p.Protected).Minus(steps)
}

// mislabelled returns what a spec asks of the labels of an initial state, and the
// initial states that cannot meet that.
func (pr prover) mislabelled(spec symbolic.Spec) (asked ctl.Formula, wrong symbolic.States) {
	m, d := pr.p.M, pr.p.Demand(spec)
	asked = now(d.Formula(), map[ctl.Formula]ctl.Formula{})
	switch wrong = m.Initial().Minus(m.Where(asked)); {
	case pr.p.Allow.Relabel:
		return asked, m.Space().NoStates()
	case d.Always.IsZero():
		return asked, wrong.And(m.Live())
	}
	return asked, wrong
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

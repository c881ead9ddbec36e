package refusal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr/internal/bound"
	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// explain finds the plainest reason why the problem, which is impossible, is so.
// Specs that no model satisfies come first, since no change to this one would help.
func (pr prover) explain() *Proof {
	failing := failingTargets(pr.p)
	unsatisfiable := func(specs []symbolic.Spec) bool { return !bound.Satisfiable(relaxed(pr.p), specs) }
	for _, spec := range failing {
		if unsatisfiable([]symbolic.Spec{spec}) {
			return &Proof{Reason: spec.Text + " is unsatisfiable: it is false in every model", Hint: "correct the spec"}
		}
	}
	if unsatisfiable(pr.p.Specs()) {
		return &Proof{Reason: contradiction(needed(pr.p.Specs(), unsatisfiable), failing), Hint: "correct one of these specs"}
	}
	if i := slices.IndexFunc(failing, pr.falseAtFirst); i >= 0 {
		return pr.explainFirst(failing[i])
	}
	for _, spec := range failing {
		if pr.refutes(spec) {
			return pr.explainOne(spec)
		}
		if proof := pr.inescapable(spec); proof != nil {
			return proof
		}
	}
	if premise := pr.lostPremise(); !premise.IsZero() && !pr.refutes(pr.p.Specs()...) {
		return &Proof{Reason: fmt.Sprintf("every repair would make a spec vacuous, since its premise %s could no longer happen", premise), Hint: weaken}
	}
	specs := needed(pr.p.Specs(), func(some []symbolic.Spec) bool { return len(some) > 1 && pr.refutes(some...) })
	if proof := pr.forced(specs); proof != nil {
		return proof
	}
	reason := contradiction(specs, failing) + " in this model"
	if bound.Satisfiable(rewirable(pr.p), specs) {
		reason += ", under the edits that are allowed"
	}
	return pr.citing(reason, specs...)
}

// explainFirst explains a target that is falseAtFirst.
func (pr prover) explainFirst(spec symbolic.Spec) *Proof {
	switch d := pr.p.Demand(spec); {
	case d.Successor:
		return &Proof{Reason: "an initial state has no successor, and none may be added", Hint: "correct the initial states"}
	case !d.Steps.IsZero() && !pr.p.Allow.Remove:
		return &Proof{Reason: "a reachable step breaks " + spec.Text + ", and none may be removed", Hint: weaken}
	case !d.Steps.IsZero():
		steps := pr.protectedViolations(d.Steps)
		return &Proof{
			Reason: "the environment can force " + spec.Text + " to fail, by a protected step from an initial state",
			Hint:   weaken, Attack: []symbolic.Relation{steps.And(steps.Pick())},
		}
	}
	asked, wrong := pr.mislabelled(spec)
	if pr.noValuation(asked) {
		return pr.needsValuation(spec, asked)
	}
	return &Proof{
		Reason: fmt.Sprintf("%s is false in an initial state's own labels%s, and a repair never changes the initial states%s",
			spec.Text, spell(wrong), pr.starting(asked)),
		Hint: "correct the initial states or the spec",
	}
}

const weaken = "weaken the spec"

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

// explainOne explains a target that is refuted by itself.
func (pr prover) explainOne(spec symbolic.Spec) *Proof {
	if proof := pr.forced([]symbolic.Spec{spec}); proof != nil {
		return proof
	}
	if f := pr.emptyAtom(spec); !f.IsZero() {
		return pr.needsValuation(spec, f)
	}
	return pr.citing(fmt.Sprintf("no edits of the allowed kinds can make %s hold", spec.Text), spec)
}

// citing returns a proof against some specs, with the lines that it rests on.
func (pr prover) citing(reason string, specs ...symbolic.Spec) *Proof {
	clauses := pr.restingOn(specs)
	if len(clauses) == 0 {
		return &Proof{Reason: reason, Hint: weaken}
	}
	reason += ", given " + cite(clauses)
	if clauses[0].Kind == symbolic.FairnessClause {
		reason += ": a repair must leave each state a fair path"
	}
	return &Proof{Reason: reason, Hint: "correct the spec or " + lines(clauses)}
}

func (pr prover) needsValuation(spec symbolic.Spec, f ctl.Formula) *Proof {
	proof := &Proof{
		Reason: fmt.Sprintf("%s needs a state where %s, and no valuation of the model's variables satisfies that", spec.Text, f),
		Hint:   "correct the spec",
	}
	if clauses := pr.excluding(f); len(clauses) > 0 {
		proof.Reason += ", given " + cite(clauses)
		proof.Hint += " or " + lines(clauses)
	}
	return proof
}

// emptyAtom returns a propositional part of a spec that no valuation satisfies,
// if that is what stands in the way of a repair.
func (pr prover) emptyAtom(spec symbolic.Spec) ctl.Formula {
	if pr.loses(control.New(rewirable(pr.p)), spec) {
		for _, f := range pr.p.Demand(spec).Formula().Subformulas() {
			if f.Propositional() && f.Op() != ctl.OpFalse && pr.noValuation(f) {
				return f
			}
		}
	}
	return ctl.Formula{}
}

// noValuation reports whether the propositional f is a fact about variables that
// is never true.
func (pr prover) noValuation(f ctl.Formula) bool {
	m := pr.p.M
	return !pr.p.Allow.Relabel && !m.Explicit() && !m.Where(f).Meets(m.States().Or(m.Spare()))
}

// forced proves that the environment is to blame: the game is lost with it, and
// not without.
func (pr prover) forced(specs []symbolic.Spec) *Proof {
	if !pr.game.Contested() || !pr.loses(pr.game, specs...) || pr.loses(control.New(uncontested(pr.p)), specs...) {
		return nil
	}
	proof := pr.citing(fmt.Sprintf("the environment can force %s to fail, by moves that a repair may not take away", texts(specs, " or ")), specs...)
	proof.Attack = pr.game.Attack(pr.p.Conjunction(specs))
	return proof
}

// contradiction says that some specs cannot hold together. Those that are not among
// the failing ones hold now.
func contradiction(specs, failing []symbolic.Spec) string {
	var targets, held []symbolic.Spec
	for _, spec := range specs {
		if slices.Contains(failing, spec) {
			targets = append(targets, spec)
		} else {
			held = append(held, spec)
		}
	}
	switch len(held) {
	case 0:
		return texts(targets, " and ") + " contradict each other"
	case 1:
		return texts(targets, " with ") + " contradicts the kept spec " + held[0].Text
	}
	return texts(targets, " with ") + " contradicts the kept specs " + texts(held, " and ")
}

func texts(specs []symbolic.Spec, separator string) string {
	var list []string
	for _, spec := range specs {
		list = append(list, spec.Text)
	}
	return strings.Join(list, separator)
}

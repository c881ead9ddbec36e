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

// explain finds the plainest reason why one spec, which is refuted, has no repair.
func (pr prover) explain(spec symbolic.Spec) *Proof {
	specs := []symbolic.Spec{spec}
	if !bound.Satisfiable(relaxed(pr.p), specs) {
		return unsatisfiable(spec)
	}
	if proof := pr.forced(specs); proof != nil {
		return proof
	}
	if f := pr.emptyAtom(spec); !f.IsZero() {
		return needsValuation(spec, f)
	}
	return &Proof{Reason: fmt.Sprintf("no edits of the allowed kinds can make %s hold", spec.Text), Hint: Widen(pr.alone())}
}

// alone returns the problem without the kept specs and the environment, for a
// proof that needs neither.
func (pr prover) alone() *problem.Problem {
	q := uncontested(pr.p)
	q.Kept = nil
	return q
}

func unsatisfiable(spec symbolic.Spec) *Proof {
	return &Proof{Reason: spec.Text + " is unsatisfiable: it is false in every model", Hint: "correct the spec"}
}

func needsValuation(spec symbolic.Spec, f ctl.Formula) *Proof {
	return &Proof{
		Reason: fmt.Sprintf("%s needs a state where %s, and no valuation of the model's variables satisfies that", spec.Text, f),
		Hint:   "check the spec against the variables' types and invariants, or add relabel to --allow",
	}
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
	return &Proof{
		Reason: fmt.Sprintf("the environment can force %s to fail, by moves that a repair may not take away", texts(specs, " or ")),
		Hint:   "weaken the spec, or leave more to the repair with less " + environmentFlags(pr.p),
		Attack: pr.game.Attack(pr.p.Conjunction(specs)),
	}
}

// conflict names the fewest specs that cannot hold together, given that all of
// them cannot.
func (pr prover) conflict(failing []symbolic.Spec) *Proof {
	needed := pr.p.Specs()
	for i := len(needed) - 1; i >= 0; i-- {
		if rest := slices.Delete(slices.Clone(needed), i, i+1); len(rest) > 1 && pr.refutes(rest...) {
			needed = rest
		}
	}
	if proof := pr.forced(needed); proof != nil {
		return proof
	}
	var targets, held []symbolic.Spec
	for _, spec := range needed {
		if slices.Contains(failing, spec) {
			targets = append(targets, spec)
		} else {
			held = append(held, spec)
		}
	}
	proof := &Proof{
		Reason: fmt.Sprintf("%s contradict each other", texts(targets, " and ")),
		Hint:   "repair one at a time, with --only",
	}
	if len(held) > 0 {
		noun := "spec"
		if len(held) > 1 {
			noun = "specs"
		}
		proof.Reason = fmt.Sprintf("%s contradicts the kept %s %s", texts(targets, " with "), noun, texts(held, " and "))
		proof.Hint = "give up what holds now with --no-keep, naming the target with --only and the specs to keep with --keep"
	}
	if bound.Satisfiable(rewirable(pr.p), needed) {
		proof.Reason += ", under the edits that are allowed"
	}
	return proof
}

func texts(specs []symbolic.Spec, separator string) string {
	var list []string
	for _, spec := range specs {
		list = append(list, spec.Text)
	}
	return strings.Join(list, separator)
}

// Widen suggests the flags that would give a repair of p more room, or returns
// "" if it has all there is.
func Widen(p *problem.Problem) string {
	var hints []string
	a := p.Allow
	if !a.Add || !a.Remove || !a.States {
		all := "add,remove,states"
		if a.Relabel || p.M.Explicit() {
			all = "add,remove,relabel,states"
		}
		hints = append(hints, "--allow "+all)
	}
	if len(p.Kept) > 0 {
		hints = append(hints, "--no-keep")
	}
	if flags := environmentFlags(p); flags != "" {
		hints = append(hints, "less "+flags)
	}
	// Last, since in SMV it changes what the spec says.
	if a.Add && a.Remove && a.States && !a.Relabel {
		hints = append(hints, "--allow add,remove,relabel,states")
	}
	if len(hints) == 0 {
		return ""
	}
	return "try " + strings.Join(hints, ", or ")
}

// environmentFlags names those in use of the flags that give the environment moves.
func environmentFlags(p *problem.Problem) string {
	var flags []string
	if len(p.Env) > 0 {
		flags = append(flags, "--env")
	}
	if !p.Protected.IsEmpty() {
		flags = append(flags, "--protect")
	}
	return strings.Join(flags, " or ")
}

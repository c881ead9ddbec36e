package refusal

import "github.com/amr-bdd/amr-bdd/symbolic"

// inescapable proves that an LTL spec fails on a fair path that every repair has:
// one of steps that may not be removed, through labels that may not change.
func (pr prover) inescapable(spec symbolic.Spec) (proof *Proof) {
	p, sp := pr.p, pr.p.M.Space()
	switch {
	case p.Demand(spec).Paths == nil || p.Allow.Relabel:
	case !p.Allow.Remove:
		proof = &Proof{Reason: "a fair path of the model breaks " + spec.Text + ", and none of its steps may be removed", Hint: weaken}
	case !p.Protected.IsEmpty():
		sp.Manager().Try(pr.work, func() {
			if run := p.M.RemoveSteps(sp.Inputs().Minus(p.Protected)).Counterexample(spec); run != nil {
				proof = &Proof{
					Reason: "the environment can force " + spec.Text + " to fail, by protected steps alone",
					Hint:   weaken,
					Attack: run.Steps,
				}
			}
		})
	}
	return proof
}

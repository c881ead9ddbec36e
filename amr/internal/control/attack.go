package control

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// maxStall bounds the steps that show the environment putting off a goal.
const maxStall = 20

// Attack returns a run of M, as single steps that no repair can take away, that
// shows why f is not Possible in an initial state.
func (g *Game) Attack(f ctl.Formula) []symbolic.Relation {
	m := g.p.M
	a := attack{Game: g, at: m.Initial().And(m.Live()).Minus(g.Possible(f)).Pick()}
	a.defeat(f)
	return a.steps
}

type attack struct {
	*Game
	at    symbolic.States
	steps []symbolic.Relation
}

// defeat extends the run to show that f is impossible where it has got to.
func (a *attack) defeat(f ctl.Formula) {
	if f.Propositional() || a.at.Meets(a.Possible(f)) {
		return
	}
	switch f.Op() {
	case ctl.OpAnd, ctl.OpOr:
		before := len(a.steps)
		if a.defeat(f.Left()); len(a.steps) == before {
			a.defeat(f.Right())
		}
	case ctl.AX:
		if a.leave(a.Possible(f.Left())) {
			a.defeat(f.Left())
		}
	case ctl.AG:
		a.drive(a.Possible(f.Left()), a.p.M.Space().NoStates())
		a.defeat(f.Left())
	case ctl.AW:
		exit := a.Possible(f.Right())
		a.drive(a.Possible(f.Left()).Or(exit), exit)
	case ctl.AF, ctl.AU:
		for seen := a.p.M.Space().NoStates(); !a.at.Meets(seen) && len(a.steps) < maxStall; {
			if seen = seen.Or(a.at); !a.leave(a.Possible(f)) {
				return
			}
		}
	}
}

// drive takes the run out of z, avoiding exit, in as few steps as a repair
// could put it off for.
func (a *attack) drive(z, exit symbolic.States) {
	layers := []symbolic.States{z}
	for a.at.Meets(z) {
		next := a.force(z, z).Or(exit)
		if next == z {
			return
		}
		z, layers = next, append(layers, next)
	}
	for _, layer := range slices.Backward(layers) {
		if a.at.Meets(layer) && !a.leave(layer) {
			return
		}
	}
}

// leave takes one forced step out of z, if there is one.
func (a *attack) leave(z symbolic.States) bool {
	steps := a.p.M.Written(a.at).And(a.forced(a.at, z))
	if protected := steps.And(a.p.Protected); !protected.IsEmpty() {
		steps = protected
	}
	if steps.IsEmpty() {
		return false
	}
	step := steps.And(steps.Pick())
	a.at, a.steps = step.Targets(), append(a.steps, step)
	return true
}

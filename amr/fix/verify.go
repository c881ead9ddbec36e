package fix

import (
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

var (
	errNoStart  = errors.New("no initial state has a fair path")
	errConstant = errors.New("an atom of a spec no longer says anything")
	errGoal     = errors.New("it assumes what a spec asks for")
)

// verify is the final check, of a text that has been read back. It returns nil if that
// is a fix in which some specs hold, and otherwise the first reason why not.
func (r *run) verify(model symbolic.Model, wanted []int) error {
	before, k, specs := r.p.M, model.Kripke(), r.specsOf(model)
	for _, i := range wanted {
		if !k.Doubts(specs[i]).IsEmpty() {
			return &problem.SpecError{Spec: specs[i]}
		}
	}
	if !k.Initial().Meets(k.Live()) {
		return errNoStart
	}
	if err := r.stuck(k); err != nil {
		return err
	}
	protected := r.p.Protected
	switch _, read := k.Unknowns(); {
	case k.Abstract() && !k.Reachable().SubsetOf(k.SurelyLive()):
		return problem.ErrUnfair
	case len(r.p.Env) > 0 && len(read) > 0:
		return problem.ErrEnv // a choice that waits for an unknown may be lost
	case r.options.Strict && slices.ContainsFunc(wanted, func(i int) bool { return r.makesVacuous(k, specs, i) }):
		return problem.ErrVacuous
	case !protected.IsEmpty() && !before.Written(before.Reachable()).And(protected).Minus(k.Written(before.Reachable())).IsEmpty():
		return problem.ErrProtected
	case len(r.p.Env) > 0 && (!r.p.KeepsChoices(k, k.Reachable()) || !r.envStarts(before).SubsetOf(r.envStarts(k))):
		return problem.ErrEnv
	case r.assumesGoal(k, specs):
		return errGoal
	case r.emptiesAtom(k):
		return errConstant
	}
	return nil
}

// stuck checks that k does not win by a deadlock, or by making paths unfair. Only in a
// model that had states without a fair path may the states that are new lack one.
func (r *run) stuck(k *symbolic.Kripke) error {
	before, dead := r.p.M, k.Reachable().Minus(k.Live())
	if len(k.Compassion()) > 0 {
		someRun := symbolic.Spec{Kind: symbolic.LTL, Formula: ctl.False()}
		if unfair := k.Initial().Minus(k.Violations(someRun)); !unfair.SubsetOf(before.Initial().Minus(before.Violations(someRun))) {
			return problem.ErrUnfair
		}
	}
	switch blocked := dead.And(k.Blocked()); {
	case dead.IsEmpty():
		return nil
	case !blocked.IsEmpty() && (before.Blocked().IsEmpty() || !before.Written(blocked).IsEmpty()):
		return problem.ErrDeadlock
	case dead.Meets(before.Live()) || before.Reachable().SubsetOf(before.Live()):
		return problem.ErrUnfair
	default:
		return nil
	}
}

// makesVacuous reports whether the i-th spec is vacuous in k, for a reason that it lacked.
func (r *run) makesVacuous(k *symbolic.Kripke, specs []symbolic.Spec, i int) bool {
	old := r.Specs[i].Spec
	return k.Vacuous(specs[i]) && (!r.p.M.Vacuous(old) || len(k.VacuousPremises(specs[i])) > len(r.p.M.VacuousPremises(old)))
}

// emptiesAtom reports whether k makes an atom true whatever values the variables have, or false.
func (r *run) emptiesAtom(k *symbolic.Kripke) bool {
	before := r.p.M
	return slices.ContainsFunc(before.Atoms(), func(atom string) bool {
		old, now := before.Label(atom), k.Label(atom)
		if now.IsZero() || now == old {
			return false
		}
		all := before.Space().Typed()
		constant := func(s symbolic.States) bool { return !s.Meets(all) || all.SubsetOf(s) }
		return constant(now) && !constant(old)
	})
}

// envStarts returns the values with which the environment's variables may start.
func (r *run) envStarts(k *symbolic.Kripke) bdd.Node {
	var others []bdd.Var
	for _, v := range k.Space().Variables() {
		if !slices.Contains(r.p.Env, v) {
			others = append(others, v.Bits...)
		}
	}
	return k.Initial().Node().Exists(r.manager.VarSet(others...))
}

// assumesGoal reports whether k has a new justice condition that implies what a spec
// that failed waits for.
func (r *run) assumesGoal(k *symbolic.Kripke, specs []symbolic.Spec) bool {
	if len(k.Justice()) == len(r.p.M.Justice()) {
		return false
	}
	for _, condition := range k.Justice() {
		if slices.Contains(r.p.M.Justice(), condition) {
			continue
		}
		for _, i := range r.wanted[:r.failing] {
			for _, goal := range goals(specs[i].Formula) {
				if steps := satisfying(k, goal); !steps.IsZero() && condition.Minus(steps).From(k.Reachable()).And(k.Space().Inputs()).IsEmpty() {
					return true
				}
			}
		}
	}
	return false
}

// goals lists what a formula says will come, with the negations of its premises and of
// what it says may last.
func goals(f ctl.Formula) (list []ctl.Formula) {
	if f.IsZero() {
		return nil
	}
	for _, g := range f.Subformulas() {
		switch g.Op() {
		case ctl.AF, ctl.F:
			list = append(list, g.Left())
		case ctl.OpImplies: // that the waiting ends is that the answer comes
			list = append(list, ctl.Not(g.Left()))
		case ctl.AU, ctl.U:
			list = append(list, g.Right())
		case ctl.EG, ctl.G:
			list = append(list, ctl.Not(g.Left()))
		}
	}
	return slices.DeleteFunc(list, func(g ctl.Formula) bool { return !g.Propositional() })
}

// satisfying returns the steps at whose start a propositional formula holds. They are
// zero if it reads the inputs or the next state, and is more than an atom.
func satisfying(k *symbolic.Kripke, f ctl.Formula) symbolic.Relation {
	if f.Op() == ctl.OpAtom && !k.StepLabel(f.Name()).IsZero() {
		return k.StepLabel(f.Name())
	}
	if slices.ContainsFunc(f.Atoms(), func(atom string) bool { return k.Label(atom).IsZero() }) {
		return symbolic.Relation{}
	}
	return k.Space().Relation(k.Where(f).Node())
}

// readBack reads the text with some edits, and makes the final check. It returns nil if
// they are no fix.
func (r *run) readBack(edits []edit.Edit, wanted []int) edit.Editable {
	const workPerByte = 2
	r.budget.reading += workPerByte * int64(len(r.text.File().Text))
	model, err := r.text.Read(r.ctx, edit.Splices(edits)...)
	if err != nil || r.verify(model, wanted) != nil {
		return nil
	}
	return model
}

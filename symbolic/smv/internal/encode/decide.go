package encode

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Decision is an operand of &, | or ->, or the condition of a branch, with where
// its value shows in that of the whole root or DEFINE. This is the modified
// condition/decision coverage of software testing.
type Decision struct {
	Parent *flat.Term
	Index  int // among the operands of Parent
	// True and False are where it has that value and the value shows.
	True, False bdd.Node
	// For the condition of a branch, Fires is where the branch is taken, and Overtaken
	// where it would be, but for an earlier one.
	Fires, Overtaken bdd.Node
}

// Decisions visits those of some roots, and of each DEFINE and parameter that they
// use. It leaves out constants, and what is under a next().
func (e *Encoder) Decisions(roots []Root, visit func(Decision)) {
	e.keepAll = true
	defer e.Forget()
	d := decider{Encoder: e, visit: visit, seen: map[*flat.Term]bool{}}
	for _, root := range roots {
		d.descend(root.Term, root.When, root.When)
	}
}

type decider struct {
	*Encoder
	visit func(Decision)
	seen  map[*flat.Term]bool
}

// descend goes through a term that is evaluated in taken, and whose value shows in shown.
func (d decider) descend(t *flat.Term, taken, shown bdd.Node) {
	if t.Known || t.Op == syntax.Next || d.seen[t] {
		return
	}
	d.seen[t] = true
	switch {
	case t.Op == flat.Named:
		d.descend(t.Args[0], d.c.True(), d.c.True())
	case t.Op == syntax.Case:
		d.branches(t, taken, shown)
	case t.Type.Kind == flat.Boolean && (t.Op == syntax.And || t.Op == syntax.Or || t.Op == syntax.Implies):
		d.connective(t, taken, shown)
	default:
		for _, arg := range t.Args {
			d.descend(arg, taken, shown)
		}
	}
}

func (d decider) decide(t *flat.Term, i int, taken, shown, fires, overtaken bdd.Node) {
	arg := t.Args[i]
	if arg.Op == flat.Literal && arg.Value.Int != 0 && fires.IsZero() {
		return
	}
	truth := d.eval(use{Term: arg}).truth
	d.visit(Decision{t, i, d.possible(shown.And(truth)), d.possible(shown.Diff(truth)), fires, overtaken})
	d.descend(arg, taken, shown)
}

func (d decider) connective(t *flat.Term, taken, shown bdd.Node) {
	// An operand shows where each of the others is neutral.
	neutral := make([]bdd.Node, len(t.Args))
	for i, arg := range t.Args {
		if neutral[i] = d.eval(use{Term: arg}).truth; t.Op == syntax.Or || t.Op == syntax.Implies && i > 0 {
			neutral[i] = neutral[i].Not()
		}
	}
	after := make([]bdd.Node, len(t.Args))
	rest := d.c.True()
	for i, f := range slices.Backward(neutral) {
		after[i], rest = rest, rest.And(f)
	}
	for i := range t.Args {
		d.decide(t, i, taken, shown.And(after[i]), bdd.Node{}, bdd.Node{})
		shown = shown.And(neutral[i])
	}
}

func (d decider) branches(t *flat.Term, taken, shown bdd.Node) {
	// A condition shows where its branch has another value than the later ones give.
	differs := make([]bdd.Node, len(t.Args))
	var later value
	for i := len(t.Args) - 2; i >= 0; i -= 2 {
		truth, v := d.eval(use{Term: t.Args[i]}).truth, d.eval(use{Term: t.Args[i+1]})
		if i == len(t.Args)-2 {
			differs[i], later = d.c.True(), v
			continue
		}
		differs[i] = d.unequal(v, later)
		later = d.choose(t.Type, []bdd.Node{truth, truth.Not()}, []value{v, later}, nil)
	}
	for i, evaluated := 0, taken; i < len(t.Args); i += 2 {
		truth := d.eval(use{Term: t.Args[i]}).truth
		d.decide(t, i, taken, shown.And(differs[i]), d.possible(taken.And(truth)), d.possible(evaluated.Diff(taken).And(truth)))
		d.descend(t.Args[i+1], taken.And(truth), shown.And(truth))
		taken, shown = taken.Diff(truth), shown.Diff(truth)
	}
}

// unequal returns where two values, or two sets, differ.
func (e *Encoder) unequal(a, b value) bdd.Node {
	if a.options == nil && b.options == nil && (a.word != nil || !a.truth.IsZero() && !b.truth.IsZero()) {
		return e.in(a, b).Not()
	}
	left, right := e.optionsOf(a), e.optionsOf(b)
	return e.escapes(left, right).Or(e.escapes(right, left))
}

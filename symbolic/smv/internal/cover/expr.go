package cover

import "github.com/amr-bdd/amr-bdd/bdd"

// A Tense says which ends of a step an expression speaks of.
type Tense uint8

// The tenses. Inputs belong to the present.
const (
	Present Tense = 1 << iota
	Future
	Both = Present | Future
)

type operator uint8

const (
	literal operator = iota
	and
	or
)

// An Expr is an immutable Boolean expression in negation normal form.
type Expr struct {
	op    operator
	args  []*Expr
	tense Tense
	cost  int
	// premises is how many of the first operands of a disjunction are, negated,
	// the premise of an implication. Its negation remembers that too.
	premises int

	// A literal in the Future is spelled as if of the present, so that several
	// can share one next(...).
	text, negation string
	node           bdd.Node
	surcharge      int       // how much more the negation costs
	variable       *Variable // set if the literal only says which values it has
}

// The constants.
var (
	True  = &Expr{op: and}
	False = &Expr{op: or}
)

// Literal returns the expression that is spelled text, whose opposite is spelled
// negation. Neither may bind looser than a comparison.
func Literal(text, negation string, node bdd.Node, tense Tense) *Expr {
	const perLiteral, charactersPerPoint = 8, 6
	return &Expr{text: text, negation: negation, node: node, tense: tense, cost: perLiteral + len(text)/charactersPerPoint}
}

// Cost measures the effort of reading e. A short literal costs about ten.
func (e *Expr) Cost() int { return e.cost }

// Biased returns e with its cost changed, to make it more or less welcome.
func (e *Expr) Biased(by int) *Expr {
	biased := *e
	biased.cost = max(e.cost+by, 1)
	return &biased
}

// Surcharged returns the literal e with its negation made costlier.
func (e *Expr) Surcharged(by int) *Expr {
	charged := *e
	charged.surcharge += by
	return &charged
}

// Tense returns the ends of a step that e speaks of.
func (e *Expr) Tense() Tense { return e.tense }

// And returns the conjunction.
func And(args ...*Expr) *Expr { return join(and, args) }

// Or returns the disjunction.
func Or(args ...*Expr) *Expr { return join(or, args) }

// Implies returns the implication, which is also spelled as one.
func Implies(premise, conclusion *Expr) *Expr {
	e := *Or(premise.Not(), conclusion)
	e.premises = len(premise.operands(and))
	return &e
}

func join(op operator, args []*Expr) *Expr {
	if len(args) == 1 {
		return args[0]
	}
	e := &Expr{op: op}
	for _, arg := range args {
		if arg.op != op && arg.op != literal && len(arg.args) == 0 {
			return arg
		}
		e.args = append(e.args, arg.operands(op)...)
		e.tense |= arg.tense
		e.cost += arg.cost
	}
	switch {
	case len(e.args) == 1:
		return e.args[0]
	case len(e.args) > 1:
		return e
	case op == and:
		return True
	}
	return False
}

// operands returns e as a list to be joined by op.
func (e *Expr) operands(op operator) []*Expr {
	if e.op == op {
		return e.args
	}
	return []*Expr{e}
}

// Cases returns expressions whose disjunction is e. It multiplies out a short
// common factor where that leaves each case its own condition on the present.
func (e *Expr) Cases() []*Expr {
	const shortFactor = 35
	var cases []*Expr
	for _, d := range e.operands(or) {
		mixed, factor := d.Partition(func(arg *Expr) bool { return arg.op == or && arg.tense == Both })
		if mixed.op != or || factor.cost > shortFactor {
			cases = append(cases, d)
			continue
		}
		for _, alternative := range mixed.Cases() {
			cases = append(cases, And(factor, alternative))
		}
	}
	return cases
}

// Split returns the conjuncts of e that speak only of the present, and the rest.
func (e *Expr) Split() (condition, action *Expr) {
	return e.Partition(func(arg *Expr) bool { return arg.tense == Present })
}

// Partition returns the conjuncts of e that pass a test, and the rest.
func (e *Expr) Partition(test func(*Expr) bool) (passed, rest *Expr) {
	var yes, no []*Expr
	for _, arg := range e.operands(and) {
		if test(arg) {
			yes = append(yes, arg)
		} else {
			no = append(no, arg)
		}
	}
	if len(yes) == 0 {
		return True, e
	}
	return And(yes...), And(no...)
}

// Not returns the negation.
func (e *Expr) Not() *Expr {
	if e.op == literal {
		negated := *e
		negated.text, negated.negation, negated.node = e.negation, e.text, e.node.Not()
		negated.cost, negated.surcharge = e.cost+e.surcharge, -e.surcharge
		return &negated
	}
	negated := join(and+or-e.op, mapped(e.args, (*Expr).Not))
	if len(e.args) > 0 {
		negated.premises = e.premises
	}
	return negated
}

// Next returns e, which speaks of the present state, as said of the next one.
func (e *Expr) Next(toNext bdd.Renaming) *Expr {
	next := *e
	next.args = mapped(e.args, func(arg *Expr) *Expr { return arg.Next(toNext) })
	next.tense, next.variable = Future, nil
	if e.op == literal {
		next.node = e.node.Rename(toNext)
	}
	return &next
}

// Node returns where e holds.
func (e *Expr) Node(m *bdd.Manager) bdd.Node {
	if e.op == literal {
		return e.node
	}
	nodes := mapped(e.args, func(arg *Expr) bdd.Node { return arg.Node(m) })
	if e.op == and {
		return m.And(nodes...)
	}
	return m.Or(nodes...)
}

func mapped[S, T any](list []S, f func(S) T) []T {
	results := make([]T, len(list))
	for i, item := range list {
		results[i] = f(item)
	}
	return results
}

package cover

import (
	"cmp"
	"slices"
)

// factor returns the disjunction of cubes with shared literals taken out, the
// one that saves most first.
func factor(cubes []cube) *Expr {
	var shared, quotients []*Expr // the result has shared[i] & quotients[i]
	for {
		divisor := mostShared(cubes)
		if divisor == nil {
			break
		}
		var with, without []cube
		for _, k := range cubes {
			if i := slices.IndexFunc(k, func(e *Expr) bool { return e.String() == divisor.String() }); i >= 0 {
				with = append(with, slices.Delete(slices.Clone(k), i, i+1))
			} else {
				without = append(without, k)
			}
		}
		quotient := factor(with)
		if i := slices.IndexFunc(quotients, func(e *Expr) bool { return e.String() == quotient.String() }); i >= 0 {
			shared[i] = anyOf(shared[i], divisor)
		} else {
			shared, quotients = append(shared, divisor), append(quotients, quotient)
		}
		cubes = without
	}
	var terms []*Expr
	for i := range shared {
		terms = append(terms, And(shared[i], quotients[i]))
	}
	for _, k := range cubes {
		terms = append(terms, And(k...))
	}
	return anyOf(terms...)
}

// mostShared returns the literal whose repeats cost most, or nil if none repeats.
func mostShared(cubes []cube) (best *Expr) {
	repeats, most := map[string]int{}, 0
	for _, e := range slices.Concat(cubes...) {
		key := e.String()
		if saved := repeats[key] * e.cost; saved > most {
			best, most = e, saved
		}
		repeats[key]++
	}
	return best
}

// anyOf is Or, but merges literals of one variable where that is shorter.
func anyOf(args ...*Expr) *Expr {
	var terms []*Expr
	for _, e := range Or(args...).operands(or) {
		i := slices.IndexFunc(terms, func(t *Expr) bool { return e.variable != nil && t.variable == e.variable })
		if i >= 0 {
			values := terms[i].node.Or(e.node)
			if merged := e.variable.between(values, values); merged != nil && merged.cost < terms[i].cost+e.cost {
				terms[i] = merged
				continue
			}
		}
		terms = append(terms, e)
	}
	return Or(terms...)
}

// inOrder returns e with the operands of each connective in the order in which
// their variables were declared, literals first.
func (voc *Vocabulary) inOrder(e *Expr) *Expr {
	if len(e.args) == 0 || e.premises > 0 {
		return e
	}
	sorted := *e
	sorted.args = mapped(e.args, voc.inOrder)
	slices.SortStableFunc(sorted.args, func(a, b *Expr) int {
		return cmp.Or(cmp.Compare(min(len(a.args), 1), min(len(b.args), 1)), cmp.Compare(voc.rank(a), voc.rank(b)))
	})
	return &sorted
}

// rank is the position of the first declared variable of e's first literal.
func (voc *Vocabulary) rank(e *Expr) int {
	if len(e.args) > 0 {
		return voc.rank(e.args[0])
	}
	first := len(voc.variables)
	for _, bit := range e.node.Support() {
		first = min(first, voc.owner[bit].rank)
	}
	return first
}

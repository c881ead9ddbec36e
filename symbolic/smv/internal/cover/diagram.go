package cover

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A Definition names an expression that others use.
type Definition struct {
	Name string
	Body *Expr
}

// Diagram separates on from off like Separate, but always succeeds, in a size
// that follows their BDDs. The expression uses the definitions, each of which
// uses only earlier ones and gets its name from newName.
func (voc *Vocabulary) Diagram(on, off bdd.Node, newName func() string) (*Expr, []Definition) {
	f := voc.simplest(on, off)
	// Deciding on whole values reads best, but can be exponentially larger where
	// the order interleaves the bits of many variables.
	d := &diagram{Vocabulary: voc, byValue: true, room: 2*f.Size() + 16, decisions: map[bdd.Node]*decision{}}
	if d.visit(f); d.room < 0 {
		d = &diagram{Vocabulary: voc, room: -1, decisions: map[bdd.Node]*decision{}}
		d.visit(f)
	}
	d.newName = newName
	return d.spell(f, 0), d.definitions
}

// simplest returns a small function that is true on on and false on off.
func (voc *Vocabulary) simplest(on, off bdd.Node) bdd.Node {
	options := []bdd.Node{on, off.Not(), on.Restrict(on.Or(off))}
	// Forget each variable that the sets can do without, while that is cheap.
	const workPerNode = 500
	size := on.Size() + off.Size()
	voc.m.Try(int64(workPerNode*(size+1000)), func() {
		for _, v := range slices.Backward(voc.variables) {
			bits := voc.m.VarSet(v.Bits...)
			if a := on.Exists(bits); !a.Intersects(off) {
				if b := off.Exists(bits); a.Size()+b.Size() <= size {
					on, off = a, b
				}
			}
		}
	})
	options = append(options, on.Restrict(on.Or(off)))
	return slices.MinFunc(options, func(f, g bdd.Node) int { return f.Size() - g.Size() })
}

// A decision is a node of a diagram: under conditions[i], it is outcomes[i].
type decision struct {
	conditions []*Expr
	outcomes   []bdd.Node
	uses       int
	spelled    *Expr
}

type diagram struct {
	*Vocabulary
	byValue     bool
	room        int // for more decisions, if byValue
	decisions   map[bdd.Node]*decision
	newName     func() string
	definitions []Definition
}

func (d *diagram) visit(f bdd.Node) {
	if f.IsTrue() || f.IsFalse() || d.byValue && d.room < 0 {
		return
	}
	n, known := d.decisions[f]
	if !known {
		d.room--
		n = d.decide(f)
		d.decisions[f] = n
		for _, outcome := range n.outcomes {
			d.visit(outcome)
		}
	}
	n.uses++
}

func (d *diagram) decide(f bdd.Node) *decision {
	bit, low, high := f.Top()
	v := d.owner[bit]
	if !d.byValue || v.Size.Cmp(big.NewInt(longestList)) > 0 {
		set := v.bit(bit)
		return &decision{conditions: []*Expr{set, set.Not()}, outcomes: []bdd.Node{high, low}}
	}
	n := &decision{}
	var values []bdd.Node
	for code := range v.Size.Int64() {
		value := v.is(big.NewInt(code))
		outcome := f.Restrict(value)
		if i := slices.Index(n.outcomes, outcome); i >= 0 {
			values[i] = values[i].Or(value)
		} else {
			n.outcomes, values = append(n.outcomes, outcome), append(values, value)
		}
	}
	n.conditions = mapped(values, func(set bdd.Node) *Expr { return v.between(set, set) })
	return n
}

// bit returns the condition that one bit of v's code is set.
func (v *Variable) bit(bit bdd.Var) *Expr {
	weight, set := len(v.Bits)-1-slices.Index(v.Bits, bit), v.m.Var(bit)
	if e := v.between(set, set); e != nil && e.op == literal {
		return e
	}
	var one, zero string
	switch {
	case v.isWord():
		one = fmt.Sprintf("bool(%s[%[2]d:%[2]d])", v.Name, weight)
		zero = "!" + one
	case v.Type == Range:
		digit := fmt.Sprintf("(%s - (%s)) / %d mod 2", v.Name, v.Format(new(big.Int)), 1<<weight)
		one, zero = digit+" = 1", digit+" = 0"
	default:
		var codes []*big.Int
		for _, code := range set.And(v.valid()).Rows(v.Bits) {
			codes = append(codes, new(big.Int).SetUint64(code))
		}
		one = v.list(codes)
		zero = "!(" + one + ")"
	}
	return v.literal(one, zero, set)
}

// spell returns the expression for f, which stands depth levels inside another.
func (d *diagram) spell(f bdd.Node, depth int) *Expr {
	const deepest = 4
	switch {
	case f.IsTrue():
		return True
	case f.IsFalse():
		return False
	}
	n := d.decisions[f]
	if n.spelled != nil {
		return n.spelled
	}
	named := n.uses > 1 || depth > deepest
	if named {
		depth = 0
	}
	branches := len(n.outcomes)
	if slices.Contains(n.outcomes, d.m.False()) {
		branches--
	}
	var terms []*Expr
	for i, outcome := range n.outcomes {
		terms = append(terms, And(n.conditions[i], d.spell(outcome, depth+min(branches-1, 1))))
	}
	n.spelled = Or(terms...)
	if named && len(n.spelled.args) > 0 {
		name, tense := d.newName(), n.spelled.tense
		d.definitions = append(d.definitions, Definition{name, n.spelled})
		if tense == Future {
			tense = Both // its body has the next(...) already
		}
		n.spelled = Literal(name, "!"+name, f, tense)
	}
	return n.spelled
}

package mutate

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// slips proposes the edits of a token or two at a spot.
func (p *Proposer) slips(s *spot) {
	if s.Op == syntax.Paren || s.Op == syntax.True && s.isGuard() || p.termAt(s) == nil {
		return
	}
	switch t := p.termAt(s); {
	case isConstant(s, t):
		p.constants(s)
	case s.IsName():
		p.otherNames(s)
		p.aroundName(s)
	case s.Op == syntax.Next:
		p.propose(s, edit.DropNext, costNext, s.Span, bracket(p.at(s.Args[0].Span), !primary(s.Args[0])))
	case s.Op == syntax.Not:
		p.propose(s, edit.DropNot, costOpposite, syntax.Span{Start: s.Start, End: s.Args[0].Start}, "")
	case s.Op == syntax.Set || s.Op == syntax.Union:
		p.members(s)
	default:
		p.operators(s)
	}
	p.negate(s)
	p.choice(s)
}

func isConstant(s *spot, t *flat.Term) bool {
	if s.Op == syntax.Ident { // and not a parameter that stands for a constant
		return t.Op == flat.Literal && t.Value.Symbol == s.Text
	}
	return len(s.Args) == 0 && s.Op != syntax.Self
}

// constants proposes other constants, and names, for a constant.
func (p *Proposer) constants(s *spot) {
	t := p.termAt(s)
	switch s.Op {
	case syntax.True, syntax.False:
		if !s.under(syntax.Set) {
			p.propose(s, edit.Constant, costOpposite, s.Span, map[syntax.Op]string{syntax.True: "FALSE", syntax.False: "TRUE"}[s.Op])
		}
	case syntax.Word:
		w, _ := syntax.ParseWord(s.Text)
		for _, n := range []*big.Int{new(big.Int).Add(w.Bits, big.NewInt(1)), new(big.Int).Sub(w.Bits, big.NewInt(1)), new(big.Int)} {
			if other := (syntax.WordValue{Bits: n, Width: w.Width, Signed: w.Signed}); n.Sign() >= 0 && n.BitLen() <= w.Width && n.Cmp(w.Bits) != 0 {
				p.propose(s, edit.Constant, costNeighbour, s.Span, other.String())
			}
		}
	case syntax.Number:
		for _, n := range []int64{t.Value.Int - 1, t.Value.Int + 1} {
			text := strconv.FormatInt(n, 10)
			repeated := s.under(syntax.Set) && slices.Contains(neighbours(s), text)
			if !repeated && (n >= 0 || !s.under(syntax.Negative, syntax.Add, syntax.Subtract)) {
				p.propose(s, edit.OffByOne, costNeighbour, s.Span, text)
			}
		}
	}
	if t.Type.Kind != flat.Boolean {
		values := slices.DeleteFunc(p.otherValues(s), func(v string) bool { return v[0] == '-' && s.under(syntax.Negative) })
		for _, v := range values {
			cost := costConstant + choose(len(values))
			if n, err := strconv.Atoi(v); err == nil && s.Op == syntax.Number { // the nearer, the likelier
				cost += math.Log(math.Abs(float64(int64(n)-t.Value.Int))+1) / 2
			}
			p.propose(s, edit.Constant, cost, s.Span, v)
		}
	}
	for _, n := range p.replacements(s) {
		p.propose(s, edit.Variable, costOtherSort+n.cost, s.Span, n.text)
	}
}

// choose is the cost of picking one of n.
func choose(n int) float64 { return math.Log(float64(max(n, 1))) }

// otherNames proposes other names, and constants, for a name.
func (p *Proposer) otherNames(s *spot) {
	for _, n := range p.replacements(s) {
		p.propose(s, edit.Variable, costName+n.cost, s.Span, n.text)
	}
	if !s.under(syntax.And, syntax.Or, syntax.Not, syntax.Implies, syntax.Next) && !s.isGuard() && p.termAt(s).Scalar() {
		values := p.otherValues(s)
		for _, v := range values {
			p.propose(s, edit.Constant, costOtherSort+choose(len(values)), s.Span, v)
		}
	}
}

// aroundName proposes next(x), x + 1 and x - 1 for x.
func (p *Proposer) aroundName(s *spot) {
	t, name := p.termAt(s), p.at(s.Span)
	if s.root.ahead && t.Scalar() && !t.Known && !t.Input && !t.Next && !s.insideNext() {
		p.propose(s, edit.AddNext, costNext, s.Span, "next("+name+")")
	}
	if t.Type.Kind == flat.Integer && !t.Type.Set && !s.under(syntax.Add, syntax.Subtract, syntax.Next) {
		tight := s.under(syntax.Multiply, syntax.Divide, syntax.Mod, syntax.Negative) && s.outer() == s
		for _, offset := range []string{" + 1", " - 1"} {
			p.propose(s, edit.OffByOne, costOffset, s.Span, bracket(name+offset, tight))
		}
	}
}

// negate proposes a ! before a condition, unless another operator says the same.
func (p *Proposer) negate(s *spot) {
	if !p.isCondition(s) || len(s.Args) == 0 && s.Op != syntax.Ident || s.Op == syntax.Not || s.isCase() || s.under(syntax.Not, syntax.Next) {
		return
	}
	switch outer := s.outer(); {
	case opposites[s.Op] != 0:
	case primary(outer.Expr):
		p.propose(s, edit.AddNot, costAddNot, outer.Span, "!"+p.at(outer.Span))
	default:
		p.propose(s, edit.AddNot, costAddNot+1, s.Span, "!("+p.at(s.Span)+")")
	}
}

var opposites = map[syntax.Op]syntax.Op{
	syntax.Equal: syntax.NotEqual, syntax.NotEqual: syntax.Equal,
	syntax.Less: syntax.GreaterEqual, syntax.GreaterEqual: syntax.Less,
	syntax.Greater: syntax.LessEqual, syntax.LessEqual: syntax.Greater,
}

// confused has, for an operator, the one with which it is most often confused.
var confused = map[syntax.Op]syntax.Op{
	syntax.Less: syntax.LessEqual, syntax.LessEqual: syntax.Less,
	syntax.Greater: syntax.GreaterEqual, syntax.GreaterEqual: syntax.Greater,
	syntax.Equal: syntax.NotEqual, syntax.NotEqual: syntax.Equal,
	syntax.And: syntax.Or, syntax.Or: syntax.And, syntax.Xor: syntax.Xnor, syntax.Xnor: syntax.Xor,
	syntax.Add: syntax.Subtract, syntax.Subtract: syntax.Add,
	syntax.ShiftLeft: syntax.ShiftRight, syntax.ShiftRight: syntax.ShiftLeft,
}

var families = []struct {
	kind edit.Kind
	ops  []syntax.Op
}{
	{edit.Comparison, []syntax.Op{syntax.Equal, syntax.NotEqual, syntax.Less, syntax.LessEqual, syntax.Greater, syntax.GreaterEqual}},
	{edit.Connective, []syntax.Op{syntax.And, syntax.Or, syntax.Xor, syntax.Implies, syntax.Iff, syntax.Xnor}},
	{edit.Arithmetic, []syntax.Op{syntax.Add, syntax.Subtract, syntax.Multiply}},
	{edit.Arithmetic, []syntax.Op{syntax.Divide, syntax.Mod}},
	{edit.Arithmetic, []syntax.Op{syntax.ShiftLeft, syntax.ShiftRight}},
}

// operators proposes another operator for each of a spot's. The token alone
// changes, as it did in the slip, so the operands may group anew.
func (p *Proposer) operators(s *spot) {
	for _, family := range families {
		if !slices.Contains(family.ops, s.Op) {
			continue
		}
		for _, op := range family.ops {
			cost, ok := p.operatorCost(s, op)
			for i := 0; ok && i < len(s.Args)-1; i++ {
				e := p.propose(s, family.kind, cost, p.after(s.Args[i]), op.String())
				if family.kind == edit.Connective && s.parent != nil && s.parent.Op.Connective() {
					e.Probe = nil
				}
			}
		}
	}
	switch s.Op {
	case syntax.Max, syntax.Min:
		other := map[syntax.Op]syntax.Op{syntax.Max: syntax.Min, syntax.Min: syntax.Max}[s.Op]
		p.propose(s, edit.Arithmetic, costOpposite, p.tokens[p.from(s.Start)].Span, other.String())
	case syntax.Implies, syntax.Subtract, syntax.Divide:
		p.swap(s, s.Args[0], s.Args[1])
	case syntax.IfElse:
		p.swap(s, s.Args[1], s.Args[2])
	case syntax.Or:
		p.regroup(s)
	}
	if last := len(s.Args) - 1; (s.Op == syntax.Add || s.Op == syntax.Subtract) && s.Args[last].Text == "1" {
		p.propose(s, edit.OffByOne, costOperator, syntax.Span{Start: s.Args[last-1].End, End: s.End}, "")
	}
}

// operatorCost also reports whether op is worth trying in the place of a spot's.
func (p *Proposer) operatorCost(s *spot, op syntax.Op) (float64, bool) {
	ordering := func(op syntax.Op) bool { return opposites[op] != 0 && op != syntax.Equal && op != syntax.NotEqual }
	switch {
	case op == s.Op:
		return 0, false
	case op == confused[s.Op] && ordering(op):
		return costBoundary, true
	case s.Op == syntax.Equal && op == syntax.NotEqual:
		return costUnequal, true
	case op == confused[s.Op]:
		return costOpposite, true
	case ordering(op):
		t := p.term(s.root.in, s.Args[0])
		return costOperator + 0.5, t.Type.Kind == flat.Integer || t.Type.Kind == flat.Word
	case op == syntax.Xnor, op == syntax.Multiply:
		return 0, false
	case s.Op == syntax.And || s.Op == syntax.Or:
		// Outside a constraint, few write -> or <-> at all.
		return costOperator + 1, op == syntax.Xor || s.root.constraint || s.root.relation
	default:
		return costOperator, true
	}
}

func (p *Proposer) swap(s *spot, a, b *syntax.Expr) *edit.Edit {
	swapped := p.at(b.Span) + p.all[a.End:b.Start] + p.at(a.Span)
	return p.propose(s, edit.SwapArgs, costSwap, syntax.Span{Start: a.Start, End: b.End}, swapped)
}

// regroup proposes a & (b | c) for a & b | c, and (a | b) & c for a | b & c.
func (p *Proposer) regroup(s *spot) {
	enclose := func(start, end int) {
		at := syntax.Span{Start: start, End: end}
		p.propose(s, edit.Brackets, costBrackets, at, "("+p.at(at)+")")
	}
	if first := s.Args[0]; first.Op == syntax.And {
		enclose(first.Args[len(first.Args)-1].Start, s.End)
	}
	if last := s.Args[len(s.Args)-1]; last.Op == syntax.And {
		enclose(s.Start, last.Args[0].End)
	}
}

// swapArguments proposes to exchange two arguments of an instance.
func (p *Proposer) swapArguments(r *root) {
	for j, b := range r.arguments {
		for i, a := range r.arguments[:j] {
			if x, y := p.term(r.in, a), p.term(r.in, b); x != nil && y != nil && x != y && interchangeable(x, y) {
				e := p.swap(&spot{Expr: a, root: r}, a, b)
				e.Site.End = b.End
				e.Cost += choose(j - i)
			}
		}
	}
}

// members proposes one value more, or one fewer, in a set.
func (p *Proposer) members(s *spot) {
	chosen := s.isResult() && s.root.target != nil
	for i := range s.Args {
		switch at := p.operand(s, i); {
		case len(s.Args) == 1:
		case len(s.Args) == 2 && s.Op == syntax.Set && chosen && p.comments(s.Span) == "":
			p.propose(s, edit.SetDrop, costSetDrop, s.Span, p.at(s.Args[1-i].Span)).Restricts = true
		default:
			p.propose(s, edit.SetDrop, costSetDrop, at, p.comments(at)).Restricts = chosen
		}
	}
	last, joint := s.Args[len(s.Args)-1], ", "
	if s.Op == syntax.Union {
		joint = " union "
	}
	values := slices.DeleteFunc(p.values(s), func(v string) bool {
		return slices.ContainsFunc(s.Args, func(e *syntax.Expr) bool { return p.at(e.Span) == v })
	})
	for _, v := range values {
		p.propose(s, edit.SetAdd, costSetAdd+choose(len(values)), last.Span, p.at(last.Span)+joint+v)
	}
}

// choice proposes {v, w} for an assigned value v.
func (p *Proposer) choice(s *spot) {
	t := p.termAt(s)
	if s.root.target == nil || !s.isResult() || s.under(syntax.Set, syntax.Union) || s.isCase() || t.Type.Set || t.Type.Kind >= flat.Word {
		return
	}
	written := p.at(s.Span)
	values := slices.DeleteFunc(p.values(s), func(v string) bool { return v == written })
	for _, v := range values {
		p.propose(s, edit.SetAdd, costNewSet+choose(len(values)), s.Span, "{"+written+", "+v+"}")
	}
}

// operand returns the span of an operand with one of the operators next to it.
func (p *Proposer) operand(s *spot, i int) syntax.Span {
	if i == 0 && len(s.Args) > 1 {
		return syntax.Span{Start: s.Args[0].Start, End: s.Args[1].Start}
	}
	return syntax.Span{Start: s.Args[max(i, 1)-1].End, End: s.Args[i].End}
}

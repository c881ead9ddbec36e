package mutate

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// The most constants, and the most names, that are tried in one place.
const (
	maxValues = 32
	maxNames  = 32
)

// peer returns what the value at a spot is compared with or assigned to, or nil.
func (p *Proposer) peer(s *spot) *flat.Term {
	for ; s.parent != nil; s = s.parent {
		switch op := s.parent.Op; {
		case opposites[op] != 0 || op == syntax.In:
			return p.term(s.root.in, s.parent.Args[1-s.index])
		case s.isGuard(), !s.parent.isCase() && op != syntax.Paren && op != syntax.Set && op != syntax.Union:
			return nil
		}
	}
	if s.root.target == nil {
		return nil
	}
	return p.term(s.root.in, s.root.target)
}

// values lists the constants that make sense at a spot.
func (p *Proposer) values(s *spot) []string {
	t := p.termAt(s)
	if peer := p.peer(s); peer != nil && !peer.Known && t.Type.Kind != flat.Boolean {
		return p.valuesOf(peer)
	}
	if t.Op != flat.Literal || t.Value.Symbol == "" {
		return p.valuesOf(t)
	}
	// Nothing says of which type this constant is, so any that has it will do.
	var values []string
	for _, v := range p.model.Variables {
		if slices.Contains(v.Domain.Values, t.Value) && len(values) < maxValues {
			values = union(values, p.valuesOf(v.Term))
		}
	}
	if s.isResult() && s.root.expr != nil {
		values = union(values, p.valuesOf(p.term(s.root.in, s.root.expr)))
	}
	return values
}

// otherValues lists the constants that could replace what is at a spot. There are none
// if it is compared with a constant.
func (p *Proposer) otherValues(s *spot) []string {
	if peer := p.peer(s); peer != nil && peer.Op == flat.Literal && !p.termAt(s).Known {
		return nil
	}
	taken := []string{s.Text}
	if s.under(syntax.Set, syntax.Union) {
		taken = neighbours(s)
	}
	return slices.DeleteFunc(p.values(s), func(v string) bool { return slices.Contains(taken, v) })
}

// valuesOf lists the constants that a term can be, as far as its form shows. Of a
// long range it lists the ends, and the numbers that the file has.
func (p *Proposer) valuesOf(t *flat.Term) (values []string) {
	if t.Type.Kind == flat.Boolean {
		return []string{"FALSE", "TRUE"}
	}
	seen := map[*flat.Term]bool{}
	var visit func(*flat.Term)
	visit = func(t *flat.Term) {
		if seen[t] || len(values) >= maxValues {
			return
		}
		switch seen[t] = true; t.Op {
		case flat.Literal:
			values = union(values, []string{t.Value.String()})
		case flat.Var:
			values = union(values, p.domain(t.Variable.Domain))
		case flat.Named, syntax.Next, syntax.Union, flat.Select, syntax.Case:
			for i, arg := range t.Args {
				if (t.Op != syntax.Case || i%2 == 1) && (t.Op != flat.Select || i > 0) {
					visit(arg)
				}
			}
		}
	}
	visit(t)
	return values[:min(len(values), 4*maxValues)]
}

func (p *Proposer) domain(d flat.Domain) (values []string) {
	for _, c := range d.Values {
		values = append(values, c.String())
	}
	if d.Values != nil || d.Type.Kind != flat.Integer {
		return values
	}
	const short = 12
	for n := d.Low; n <= d.High && len(values) < maxValues && n-d.Low < 1000; n++ {
		if text := strconv.FormatInt(n, 10); d.Size() <= short || n == d.Low || p.has(text) {
			values = append(values, text)
		}
	}
	return union(values, []string{strconv.FormatInt(d.High, 10)})
}

func zeroWord(t flat.Type) string {
	return syntax.WordValue{Bits: new(big.Int), Width: t.Width, Signed: t.Signed}.String()
}

// has reports whether the file has a token.
func (p *Proposer) has(token string) bool {
	id := p.likeness.ids[token]
	return id != 0 && p.likeness.counts[gram{order - 1: id}] > 0
}

func union(a, b []string) []string {
	for _, s := range b {
		if !slices.Contains(a, s) {
			a = append(a, s)
		}
	}
	return a
}

// interchangeable reports whether one term could stand where the other does.
func interchangeable(a, b *flat.Term) bool {
	switch x, y := a.Type, b.Type; {
	case a.Denotes() != nil || b.Denotes() != nil:
		return a.Denotes() != nil && b.Denotes() != nil && a.Denotes().Module == b.Denotes().Module
	case !a.Scalar() || !b.Scalar():
		return x.String() == y.String()
	case x.Kind == flat.Mixed || y.Kind == flat.Mixed:
		return x.Kind != flat.Boolean && y.Kind != flat.Boolean && x.Kind != flat.Word && y.Kind != flat.Word
	default:
		return x.Kind == y.Kind && x.Width == y.Width && x.Signed == y.Signed
	}
}

func (p *Proposer) namesIn(in *flat.Instance) []flat.Name {
	if p.names[in] == nil {
		// Which process runs is for fairness to speak of, and is no part of a design.
		p.names[in] = slices.DeleteFunc(p.model.Names(in, 2), func(n flat.Name) bool {
			return n.Term.Define != nil && n.Term.Define.Body == nil && n.Term.Input
		})
	}
	return p.names[in]
}

type pricedName struct {
	text string
	cost float64
}

// replacements lists the names that could stand at a spot, with the cost of picking each.
func (p *Proposer) replacements(s *spot) []pricedName {
	t, written := p.termAt(s), s.String()
	values, taken := p.values(s), append(neighbours(s), written)
	var names []pricedName
	total := 0.0
	for _, n := range p.namesIn(s.root.in) {
		if slices.Contains(taken, n.Text) || n.Term.Type.Set || !interchangeable(t, n.Term) || n.Term.Next && !s.root.ahead {
			continue
		}
		if n.Term.Type.Kind == flat.Symbolic && !slices.ContainsFunc(p.valuesOf(n.Term), func(v string) bool { return slices.Contains(values, v) }) {
			continue
		}
		weight := p.resemblance(s, written, n)
		names, total = append(names, pricedName{n.Text, -math.Log(weight)}), total+weight
	}
	slices.SortStableFunc(names, func(a, b pricedName) int { return cmp.Compare(a.cost, b.cost) })
	names = names[:min(len(names), maxNames)]
	if !s.IsName() || isConstant(s, t) { // few names are slips for a constant
		names = names[:min(len(names), maxNames/8)]
	}
	for i := range names {
		names[i].cost += math.Log(max(total, 1))
	}
	return names
}

// neighbours spells the operands beside a spot. Nobody means x = x, {v, v} or a & !a.
func neighbours(s *spot) (texts []string) {
	for s = s.outer(); s.parent != nil && s.parent.Op == syntax.Not; {
		s = s.parent.outer()
	}
	if s.parent == nil || s.parent.isCase() || s.parent.Op == syntax.Multiply || len(s.parent.Args) > maxNames {
		return nil
	}
	for _, e := range s.parent.Args {
		for e = e.Bare(); e.Op == syntax.Not; {
			e = e.Args[0].Bare()
		}
		if e.IsName() || len(e.Args) == 0 {
			texts = append(texts, e.String())
		}
	}
	return texts
}

// resemblance weighs how easily one writes what is at a spot for a name.
func (p *Proposer) resemblance(s *spot, written string, n flat.Name) float64 {
	weight := 1.0
	if n.Dots > strings.Count(written, ".") {
		weight /= float64(4 * n.Dots)
	}
	owner, member := splitName(written)
	otherOwner, otherMember := splitName(n.Text)
	if member == otherMember || owner != "" && owner == otherOwner || withoutDigits(written) == withoutDigits(n.Text) {
		weight *= 4
	}
	if a, b := p.termAt(s).Variable, n.Term.Variable; a != nil && b != nil && a.Domain.String() != b.Domain.String() {
		weight /= 4
	}
	if p.mentions(s.root, n.Text) {
		weight *= 3
	}
	if p.reads.lacks(s.root.in, n) {
		weight *= 4
	}
	return weight
}

func splitName(name string) (owner, member string) {
	dot := strings.LastIndexByte(name, '.')
	return name[:max(dot, 0)], name[dot+1:]
}

func withoutDigits(name string) string {
	return strings.Join(strings.FieldsFunc(name, unicode.IsDigit), "")
}

// mentions reports whether a declaration has a name in it.
func (p *Proposer) mentions(r *root, name string) bool {
	if r.mentioned == nil {
		r.mentioned = map[string]bool{}
		r.walk(func(s *spot) {
			if s.IsName() {
				r.mentioned[s.String()] = true
			}
		})
		if r.target != nil {
			r.mentioned[r.target.String()] = true
		}
	}
	return r.mentioned[name]
}

// againstHolding is what an edit costs for changing a default that leaves a variable as it
// is. That is how most cases end, so an edit that makes one end so costs less.
func (p *Proposer) againstHolding(s *spot, e edit.Edit) float64 {
	if s.root.target == nil || !s.root.ahead || !s.under(syntax.Case) || !s.isResult() || s.index != len(s.parent.Args)-1 {
		return 0
	}
	switch p.at(s.root.target.Span) {
	case p.at(s.Span):
		return costOfHolding
	case e.Text:
		return -costOfHolding
	default:
		return 0
	}
}

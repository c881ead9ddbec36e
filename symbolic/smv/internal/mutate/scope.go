package mutate

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// maxAtoms is the most atoms from which a new condition is made.
const maxAtoms = 96

type scopeKey struct {
	in       *flat.Instance
	relation bool
}

// An atom is a condition without a connective, with how likely it and its negation are.
type atom struct {
	text, negation string
	weight         [2]float64
}

// scope returns the literals that a declaration may read: those that its module has
// already, and the tests of what the module can see. Only a relation reads the next state.
func (p *Proposer) scope(r *root, relation bool) *edit.Scope {
	key := scopeKey{r.in, relation}
	if p.scopes[key] != nil {
		return p.scopes[key]
	}
	scope := &edit.Scope{}
	p.scopes[key] = scope
	for i, in := range p.model.Instances {
		if slices.Contains(r.instances, in) {
			scope.Instances = append(scope.Instances, i)
		}
	}
	atoms := p.atoms(r, relation)
	slices.SortStableFunc(atoms, func(a, b *atom) int { return cmp.Compare(b.weight[0]+b.weight[1], a.weight[0]+a.weight[1]) })
	total, seen := 0.0, map[[2]bdd.Node]*edit.Literal{}
	for _, a := range atoms {
		if len(scope.Literals) >= 2*maxAtoms {
			break
		}
		holds := p.meanings(r.instances, relation, a.text)
		if holds == nil {
			continue
		}
		pair := [2]*edit.Literal{{Text: a.text, Holds: holds}, {Text: a.negation}}
		for _, f := range holds {
			pair[1].Holds = append(pair[1].Holds, f.Not())
		}
		for i, l := range pair {
			l.Cost = -math.Log(a.weight[i])
			ends := [2]bdd.Node{p.encoder.Possible(l.Holds[0]), p.encoder.Possible(l.Holds[len(holds)-1])}
			if same := seen[ends]; same == nil {
				seen[ends], total = l, total+a.weight[i]
				scope.Literals = append(scope.Literals, l)
			} else if clumsiness(l.Text) < clumsiness(same.Text) {
				same.Text, same.Holds = l.Text, l.Holds
			}
		}
	}
	for _, l := range scope.Literals {
		l.Cost += math.Log(total)
	}
	slices.SortStableFunc(scope.Literals, func(a, b *edit.Literal) int { return cmp.Compare(a.Cost, b.Cost) })
	return scope
}

// clumsiness chooses between two ways to say the same: x = a is plainer than x != b.
func clumsiness(literal string) int { return len(literal) + 100*strings.Count(literal, "!") }

// meanings returns where a condition holds in each of some instances. It
// returns nil if that is not allowed there, or never changes.
func (p *Proposer) meanings(instances []*flat.Instance, relation bool, condition string) (holds []bdd.Node) {
	file := source.Inline("condition", condition)
	e, err := syntax.ParseExpr(file)
	if err != nil {
		return nil
	}
	constant := true
	for _, in := range instances {
		t, err := p.model.Resolve(file, in, e)
		if err != nil || t.Type != (flat.Type{}) || t.Next && !relation {
			return nil
		}
		if t, err = p.model.Seen(t); err != nil {
			return nil
		}
		f := p.encoder.Label(t)
		holds = append(holds, f)
		constant = constant && f == holds[0] && (f.IsTrue() || f.IsFalse())
	}
	if constant {
		return nil
	}
	return holds
}

func (p *Proposer) atoms(r *root, relation bool) (atoms []*atom) {
	byText := map[string]*atom{}
	add := func(text, negation string, weight, negated float64) {
		if byText[negation] != nil {
			text, weight, negated = negation, negated, weight
		}
		if byText[text] == nil {
			byText[text] = &atom{text: text, negation: negation}
			atoms = append(atoms, byText[text])
		}
		byText[text].weight[0] += weight
		byText[text].weight[1] += negated
	}
	for _, decl := range r.in.Decls() {
		for _, e := range expressions(decl) {
			eachAtom(e, false, func(e *syntax.Expr, negated bool) {
				weights := map[bool][2]float64{false: {2, 0.5}, true: {0.5, 2}}[negated]
				brevity := math.Pow(0.7, max(0, float64(p.from(e.End)-p.from(e.Start)-3)))
				add(e.String(), negation(e), brevity*weights[0], brevity*weights[1])
			})
		}
	}
	for _, n := range p.namesIn(r.in) {
		if !n.Term.Scalar() || n.Term.Type.Set || n.Term.Known && !n.Parameter {
			continue
		}
		weight := math.Pow(0.25, float64(n.Dots))
		if p.reads.lacks(r.in, n) {
			weight *= 4
		}
		subjects := []string{n.Text}
		if v := n.Term.Variable; relation && v != nil && v.Kind == syntax.State {
			subjects = append(subjects, "next("+n.Text+")")
			add(subjects[1]+" = "+n.Text, subjects[1]+" != "+n.Text, 2*weight, weight/4)
		}
		values := p.valuesOf(n.Term)
		for _, subject := range subjects {
			if n.Term.Type.Kind == flat.Boolean {
				add(subject, "!"+subject, weight, weight)
				continue
			}
			for _, value := range values {
				share := 2 * weight / float64(len(values))
				add(subject+" = "+value, subject+" != "+value, share, share/2)
				if n.Term.Type.Kind == flat.Integer {
					add(subject+" < "+value, subject+" >= "+value, share/3, share/3)
				}
			}
		}
	}
	for a, b := range p.alike(r.in) {
		weight := 0.25
		if strings.HasPrefix(b, a) || withoutDigits(a) == withoutDigits(b) {
			weight = 1
		}
		add(a+" = "+b, a+" != "+b, weight, weight/2)
	}
	return atoms
}

// alike lists the pairs of an instance's own variables that have one type, if they are few.
func (p *Proposer) alike(in *flat.Instance) iter.Seq2[string, string] {
	const most = 12
	own := slices.DeleteFunc(slices.Clone(p.namesIn(in)), func(n flat.Name) bool { return n.Dots > 0 || n.Term.Variable == nil })
	return func(yield func(a, b string) bool) {
		for i, a := range own {
			for _, b := range own[i+1:] {
				related := a.Term.Type.Kind != flat.Boolean || strings.HasPrefix(b.Text, a.Text)
				if len(own) <= most && related && a.Term.Variable.Domain.String() == b.Term.Variable.Domain.String() && !yield(a.Text, b.Text) {
					return
				}
			}
		}
	}
}

// eachAtom visits the comparisons in e, and the names that are used as conditions.
func eachAtom(e *syntax.Expr, negated bool, visit func(e *syntax.Expr, negated bool)) {
	if e = e.Bare(); !e.Temporal && (opposites[e.Op] != 0 || e.Op == syntax.In) {
		visit(e, negated)
		return
	}
	for i, arg := range e.Args {
		condition := e.Op.Connective() || e.Temporal || e.Op == syntax.Case && i%2 == 0
		if negated := e.Op == syntax.Not && !negated; condition && arg.Bare().IsName() {
			visit(arg.Bare(), negated)
		} else {
			eachAtom(arg, negated, visit)
		}
	}
}

func negation(e *syntax.Expr) string {
	if opposite := opposites[e.Op]; opposite != 0 {
		return (&syntax.Expr{Op: opposite, Args: e.Args}).String()
	}
	return "!" + bracket(e.String(), !primary(e))
}

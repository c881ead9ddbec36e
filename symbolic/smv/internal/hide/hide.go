// Package hide abstracts a flat model by hiding variables. Their assignments go,
// and each smallest term that reads one becomes an unknown: a new variable that is
// free to take any value. No hidden variable is ever encoded.
//
// The result is a flat model again, whose steps are the may-transitions.
package hide

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Wide is the number of bits from which a variable is taken for data. A narrower
// one that is hidden is its own unknown, which loses less and costs as little.
const Wide = 8

// An Abstraction hides the same variables, behind the same unknowns, in a model
// and in edits of it.
type Abstraction struct {
	wide     int
	roles    map[string]role // of the variables that are not visible
	shapes   map[shape]int
	unknowns []declaration
	meanings map[meaning]reading
	// sealed is set once the unknowns are all known.
	sealed bool
}

type role uint8

const (
	visible role = iota
	absent       // hidden, and without bits
	free         // hidden, and its own unknown
)

// A declaration is an unknown, apart from any flattening.
type declaration struct {
	name   string
	kind   syntax.VarKind
	domain flat.Domain
}

// A Model is a flat model with variables hidden. Each variable keeps its index: one
// that is absent has a single value. The other unknowns come after them.
type Model struct {
	*flat.Model
	// Concrete is the model that it abstracts.
	Concrete *flat.Model
	// Unknowns are those that the model reads.
	Unknowns []Unknown
	Lemmas   []Lemma
	// DeadlockFree says that another abstraction has shown the concrete model to be so.
	DeadlockFree bool

	abstraction *Abstraction
	rules       [][]*flat.Assignment // of Concrete
}

// An Unknown is a variable of the abstract model that stands for a term of the
// concrete one. It is an input if the term reads one, or the next state.
type Unknown struct {
	Variable *flat.Variable
	Term     *flat.Term
}

// New hides the variables of a model but the shown ones, and those that cost nothing.
// The result has unknowns for the model and for some more conditions. Variables of
// at least wide bits are data.
func New(model *flat.Model, shown map[*flat.Variable]bool, wide int, conditions ...*flat.Term) *Model {
	a := &Abstraction{wide: wide, roles: map[string]role{}, shapes: map[shape]int{}, meanings: map[meaning]reading{}}
	shown = maps.Clone(shown)
	for cyclic := cycles(model, shown); len(cyclic) > 0; cyclic = cycles(model, shown) {
		maps.Copy(shown, cyclic)
	}
	for _, v := range model.Variables {
		if !shown[v] && v != model.Selector {
			a.roles[v.Name] = absent
		}
	}
	m := a.rewrite(model, conditions)
	a.sealed = true
	return m
}

// Again hides the same variables in an edit of m's concrete model. It fails if that
// would take a new unknown, or hide a cycle. The result has no lemmas.
func (m *Model) Again(edited *flat.Model, conditions ...*flat.Term) (_ *Model, err error) {
	defer syntax.Catch(&err)
	shown := map[*flat.Variable]bool{}
	for _, v := range edited.Variables {
		shown[v] = m.Visible(v)
	}
	if len(cycles(edited, shown)) > 0 {
		return nil, errors.New("the hidden variables are assigned in a circle")
	}
	return m.abstraction.rewrite(edited, conditions), nil
}

func (a *Abstraction) rewrite(concrete *flat.Model, conditions []*flat.Term) *Model {
	abstract := *concrete
	m := &Model{Model: &abstract, Concrete: concrete, abstraction: a, rules: concrete.Rules()}
	r := newRewriter(m)
	m.View, m.Assignments, m.Constraints, m.Specs = r.term, nil, nil, nil
	for _, old := range concrete.Assignments {
		if m.Visible(old.Variable) {
			assignment := *old
			assignment.Value = r.value(old.Value, old.Variable.Domain)
			m.Assignments = append(m.Assignments, &assignment)
		}
	}
	for _, old := range concrete.Constraints {
		c := *old
		if c.Term = r.term(c.Term); c.Response != nil {
			c.Response = r.term(c.Response)
		}
		m.Constraints = append(m.Constraints, &c)
	}
	for _, spec := range concrete.Specs {
		m.Specs = append(m.Specs, m.Viewed(spec))
	}
	for _, t := range conditions {
		r.term(t)
	}
	m.Variables = slices.Concat(concrete.Variables, r.variables)
	for i, v := range concrete.Variables {
		if a.roles[v.Name] == absent {
			m.Variables[i] = flat.NewVariable(v.Name, i, syntax.Frozen, flat.Domain{Type: flat.Type{Kind: flat.Integer}}, v.Term)
			m.Variables[i].Absent, m.Variables[i].Term.Known = true, true
		}
	}
	return m
}

// HidesSameAs reports whether the hidden variables have the same assignments in two models.
func (m *Model) HidesSameAs(other *Model) bool {
	hidden := func(m *Model) []*flat.Assignment {
		return slices.DeleteFunc(slices.Clone(m.Concrete.Assignments), func(a *flat.Assignment) bool { return m.Visible(a.Variable) })
	}
	return slices.EqualFunc(hidden(m), hidden(other), func(a, b *flat.Assignment) bool {
		return a.Kind == b.Kind && a.Variable.Name == b.Variable.Name && a.Value.Hash() == b.Value.Hash()
	})
}

// Visible reports whether a variable of the concrete model follows its assignments in m.
func (m *Model) Visible(v *flat.Variable) bool { return m.abstraction.roles[v.Name] == visible }

// IsTerm reports whether a variable of m, by its name, stands for a term.
func (m *Model) IsTerm(name string) bool { return strings.HasPrefix(name, "(") }

// IsWide reports whether the values of a domain are taken for data.
func (m *Model) IsWide(d flat.Domain) bool { return d.Bits() >= m.abstraction.wide }

// Hidden lists the names of the hidden variables, as they were declared.
func (m *Model) Hidden() []string {
	var names []string
	for _, v := range m.Concrete.Variables {
		if !m.Visible(v) && !v.Term.Known {
			names = append(names, v.Name)
		}
	}
	return names
}

// Meanings returns the concrete term for each variable of m that has bits and is
// read, by index.
func (m *Model) Meanings() []Unknown {
	byIndex := map[int]Unknown{}
	for _, v := range m.Concrete.Variables {
		if m.Visible(v) {
			byIndex[v.Index] = Unknown{v, v.Term}
		}
	}
	for _, u := range m.Unknowns {
		byIndex[u.Variable.Index] = u
	}
	var list []Unknown
	for _, i := range slices.Sorted(maps.Keys(byIndex)) {
		list = append(list, byIndex[i])
	}
	return list
}

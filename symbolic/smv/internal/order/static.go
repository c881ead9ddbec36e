package order

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Static orders all the bits of a model by its structure. Variables keep the
// order of their declarations, which follows the modules. An input goes before
// the first variable that reads it, and so does a variable that most read: a
// scheduler goes on top. A subscript goes above its array. Wide variables that
// meet in a comparison, sum or assignment are interleaved.
func Static(model *flat.Model) []Bit {
	s := survey(model)
	variables := slices.Clone(model.Variables)
	slices.SortStableFunc(variables, func(a, b *flat.Variable) int { return cmp.Compare(s.rank[a.Index], s.rank[b.Index]) })
	variables = controlsFirst(model, variables)
	members := s.members(variables)
	var groups [][]*flat.Variable
	for _, v := range variables {
		// A class goes where its last member is, below the variables that steer it.
		class := members[s.class(v.Index)]
		if width := class[0].Domain.Bits(); len(class) > 2*width && width < dataBits {
			groups = append(groups, []*flat.Variable{v})
		} else if v == class[len(class)-1] {
			groups = append(groups, class)
		}
	}
	subscriptsFirst(groups, s.selections)
	var bits []Bit
	for _, group := range groups {
		bits = append(bits, Interleave(group...)...)
	}
	return bits
}

// Indivisible reports whether bits begin with all those of a variable that
// reordering should move as one: an enumeration or a narrow variable that is
// not interleaved. Apart, such bits make every test of its value large.
func Indivisible(bits []Bit) bool {
	v := bits[0].Variable
	whole := Interleave(v)
	choice := v.Domain.Values != nil || len(whole) <= choiceBits
	return choice && len(bits) >= len(whole) && slices.Equal(bits[:len(whole)], whole)
}

const (
	choiceBits = 10 // up to this width, a variable is taken to choose among cases
	wideBits   = 4  // from this width, variables that meet are interleaved, if they are few
	dataBits   = 8  // and from this width, however many they are
)

// A structure is what Static learns from the terms.
type structure struct {
	classes
	rank  []int              // for each variable, its place among the others
	flows map[*flat.Term]int // for each term seen, a wide variable that flows into it, or none

	selections []*flat.Term // the reads of an array at a subscript that varies, the inner first
}

func survey(model *flat.Model) *structure {
	s := &structure{classes: newClasses(len(model.Variables)), flows: map[*flat.Term]int{}}
	for i := range model.Variables {
		s.rank = append(s.rank, 2*i+1)
	}
	for _, a := range byVariable(model.Assignments) {
		s.join(s.visit(a.Variable.Term, 0), s.visit(a.Value, 2*a.Variable.Index))
	}
	for _, c := range model.Constraints {
		s.visit(c.Term, 0)
	}
	for _, spec := range model.Specs {
		for _, t := range spec.Conditions {
			s.visit(t, 0)
		}
	}
	if model.Selector != nil {
		s.rank[model.Selector.Index] = -1
	}
	return s
}

// visit gives the inputs first met in t a rank, and joins the wide variables
// that meet in it. It returns one that flows into the value of t.
func (s *structure) visit(t *flat.Term, rank int) int {
	if flow, seen := s.flows[t]; seen {
		return flow
	}
	flow := none
	if v := t.Variable; v != nil {
		if v.Kind == syntax.Input {
			s.rank[v.Index] = rank
		}
		if v.Domain.Bits() >= wideBits {
			flow = v.Index
		}
	}
	for i, arg := range t.Args {
		if operand := s.visit(arg, rank); !steers(t, i) {
			flow = s.join(flow, operand)
		}
	}
	if t.Op == flat.Select {
		s.selections = append(s.selections, t)
	}
	if t.Type.Kind == flat.Boolean {
		flow = none
	}
	if t.Shared || t.Variable != nil || t.Op == flat.Named {
		s.flows[t] = flow
	}
	return flow
}

// steers reports whether operand i of t is an index or the length of a shift.
func steers(t *flat.Term, i int) bool {
	return i == 0 && t.Op == flat.Select || i == 1 && (t.Op == syntax.ShiftLeft || t.Op == syntax.ShiftRight)
}

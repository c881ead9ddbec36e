package order

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

const leastReaders, mostControls = 4, 3

// controlsFirst moves the few narrow variables of main that most assignments read, such as
// a turn or a mode, above the first of their readers. The most read goes highest.
func controlsFirst(model *flat.Model, variables []*flat.Variable) []*flat.Variable {
	readers, assigned := directReaders(model)
	controls := slices.DeleteFunc(slices.Clone(model.Variables), func(v *flat.Variable) bool {
		return v.Instance.Parent != nil || v.Domain.Bits() > choiceBits || len(readers[v]) < max(leastReaders, assigned/2)
	})
	slices.SortStableFunc(controls, func(a, b *flat.Variable) int { return cmp.Compare(len(readers[b]), len(readers[a])) })
	if i := slices.IndexFunc(controls, func(v *flat.Variable) bool { return 4*len(readers[v]) < 3*len(readers[controls[0]]) }); i >= 0 {
		controls = controls[:i]
	}
	if len(controls) > mostControls {
		return variables
	}
	for _, v := range controls {
		if from, to := slices.Index(variables, v), slices.Index(variables, readers[v][0]); to < from {
			variables = slices.Insert(slices.Delete(variables, from, from+1), to, v)
		}
	}
	return variables
}

// directReaders lists, for each variable, those whose steps read it, in order, and counts
// the variables that have steps. A shared term counts once, which keeps this linear.
func directReaders(model *flat.Model) (readers map[*flat.Variable][]*flat.Variable, assigned int) {
	readers, seen := map[*flat.Variable][]*flat.Variable{}, map[*flat.Term]bool{}
	var reader *flat.Variable
	var visit func(t *flat.Term)
	visit = func(t *flat.Term) {
		if v := t.Variable; v != nil {
			if known := readers[v]; len(known) == 0 || known[len(known)-1] != reader {
				readers[v] = append(known, reader)
			}
		} else if !seen[t] {
			if t.Shared || t.Op == flat.Named {
				seen[t] = true
			}
			for _, arg := range t.Args {
				visit(arg)
			}
		}
	}
	for _, a := range byVariable(model.Assignments) {
		if a.Kind == syntax.AssignInit {
			continue
		}
		if a.Variable != reader {
			reader, assigned = a.Variable, assigned+1
		}
		visit(a.Value)
	}
	return readers, assigned
}

func byVariable(assignments []*flat.Assignment) []*flat.Assignment {
	return slices.SortedStableFunc(slices.Values(assignments), func(a, b *flat.Assignment) int {
		return cmp.Compare(a.Variable.Index, b.Variable.Index)
	})
}

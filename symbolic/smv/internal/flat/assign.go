package flat

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

func (r *reader) assignment(a *syntax.Assign) {
	target, value := r.term(a.Target), r.term(a.Value)
	if a.Kind != syntax.AssignNext {
		where := "an assignment to " + a.Kind.Of(a.Target.String())
		r.forbidNext(a.Value, value, where)
		r.forbidInput(a.Value, value, where)
	}
	r.assign(a, target, value)
}

func (r *reader) assign(a *syntax.Assign, target, value *Term) {
	v := target.Variable
	typ, ok := join(target.Type, value.Type)
	switch {
	case target.Op == Select:
		panic(r.errorf(a.Target, "a subscript on the left of := must be a constant").
			WithFix("assign each element, with a case that tests the index"))
	case target.Op != Var && target.Op != syntax.Array:
		panic(r.errorf(a.Target, "%s is not a variable, so it cannot be assigned", a.Target))
	case !ok || typ.Kind != target.Type.Kind:
		panic(r.wrongType(a.Value, value, target.Type))
	case target.Op == syntax.Array:
		for i, element := range r.allElements(a.Value, value) {
			r.assign(a, target.Args[i], element)
		}
		return
	case v.Kind == syntax.Input:
		panic(r.errorf(a.Target, "%s is an input variable, so it cannot be assigned", v.Name).
			WithFix("declare it under VAR, or constrain it with TRANS"))
	case v.Kind == syntax.Frozen && a.Kind != syntax.AssignInit:
		panic(r.errorf(a.Target, "%s is frozen, so only init(%[1]s) can be assigned", v.Name))
	}
	r.spend(a, 1)
	r.Assignments = append(r.Assignments, &Assignment{Kind: a.Kind, Variable: v, Value: value, Instance: r.in, Source: a})
}

// A slot is what at most one assignment may set.
type slot struct {
	variable *Variable
	kind     syntax.AssignKind
	process  *Instance // for next(), which each process may assign once
}

func (a *Assignment) slot() slot {
	if a.Kind == syntax.AssignNext {
		return slot{a.Variable, a.Kind, a.Instance.Process}
	}
	return slot{a.Variable, a.Kind, nil}
}

// checkSingleAssignment applies the manual's single assignment rule.
func (f *flattener) checkSingleAssignment() {
	r := f.reader(nil)
	taken := map[slot]*Assignment{}
	first := make([]*Assignment, len(f.Variables))
	for _, a := range f.Assignments {
		name := a.Variable.Name
		switch other := taken[a.slot()]; {
		case other != nil && other.Source == a.Source:
			panic(r.errorf(a.Source, "%s is assigned twice, by the instances %s and %s", a.Kind.Of(name), other.Instance.Name, a.Instance.Name))
		case other != nil:
			panic(r.twice(a.Source, other.Source, a.Kind.Of(name)+" is assigned"))
		}
		taken[a.slot()] = a
		if other := first[a.Variable.Index]; other == nil {
			first[a.Variable.Index] = a
		} else if a.Kind == syntax.AssignAlways || other.Kind == syntax.AssignAlways {
			panic(r.twice(a.Source, other.Source, name+" is assigned").
				WithFix("%s := ... sets every value of %[1]s; use either that, or init(%[1]s) and next(%[1]s)", name))
		}
	}
}

// checkCircularAssignments applies the manual's circular dependency rule: to
// the values of one state, and to the next values that each process sets.
func (f *flattener) checkCircularAssignments() {
	groups := map[*Instance]*circuit{}
	for _, a := range f.Assignments {
		process := a.slot().process
		if groups[process] == nil {
			groups[process] = &circuit{sets: map[*Variable]*Assignment{}, done: map[wire]bool{}}
		}
		groups[process].sets[a.Variable] = a
	}
	for _, a := range f.Assignments {
		cycle := groups[a.slot().process].cycleFrom(a.Variable)
		if cycle == nil {
			continue
		}
		var names []string
		for _, link := range append(cycle[:min(len(cycle), 10)], cycle[0]) {
			names = append(names, link.Kind.Of(link.Variable.Name))
		}
		if len(cycle) > 10 {
			names[9] = "..."
		}
		panic(f.reader(nil).errorf(cycle[0].Source, "circular assignment: %s", strings.Join(names, " depends on ")))
	}
}

// A circuit is a set of assignments that take effect at the same instant.
type circuit struct {
	sets map[*Variable]*Assignment
	done map[wire]bool // false while a wire is on the search's path
}

// A wire is a term, read at the circuit's instant or one step earlier.
type wire struct {
	term    *Term
	earlier bool
}

// input returns the i-th wire on which w depends directly.
func (c *circuit) input(w wire, i int) (wire, bool) {
	if a := c.sets[w.term.Variable]; a != nil && !w.earlier && !w.term.Known {
		return wire{a.Value, a.Kind == syntax.AssignNext}, i == 0
	}
	if i >= len(w.term.Args) || w.earlier && !w.term.Next {
		return wire{}, false
	}
	return wire{w.term.Args[i], w.earlier && w.term.Op != syntax.Next}, true
}

// cycleFrom searches depth first, on a stack of its own since a path may run
// through every assignment of the model.
func (c *circuit) cycleFrom(v *Variable) []*Assignment {
	type frame struct {
		wire
		next int
	}
	path := []frame{{wire: wire{term: v.Term}}}
	if c.done[path[0].wire] {
		return nil
	}
	for len(path) > 0 {
		top := &path[len(path)-1]
		w, more := c.input(top.wire, top.next)
		top.next++
		if c.done[top.wire] = !more; !more {
			path = path[:len(path)-1]
		} else if done, seen := c.done[w]; !seen {
			path = append(path, frame{wire: w})
		} else if !done {
			var cycle []*Assignment
			for _, f := range path[slices.IndexFunc(path, func(f frame) bool { return f.wire == w }):] {
				if f.term.Op == Var {
					cycle = append(cycle, c.sets[f.term.Variable])
				}
			}
			return cycle
		}
	}
	return nil
}

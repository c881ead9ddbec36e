package exact

import (
	"context"
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/sat"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An encoding says, in clauses, "the reachable part of a structure that
// repairs the instance". Edits anywhere else change no verdict and save nothing.
type encoding struct {
	*instance
	cnf *sat.CNF

	reached []sat.Lit
	graph   graph                // the steps that leave reached states
	flips   []map[string]sat.Lit // by state and atom: the label changes
	// costs has a literal for each unit of distance, and changes one for each edit.
	costs   []sat.Lit
	changes []change

	live      []sat.Lit // the state starts a fair path
	liveGraph graph     // the steps into live states, over which CTL ranges
	sats      map[stateFormula]sat.Lit
	// loops are the constraints on whole paths, whose clauses are found on demand.
	loops []func(sat.Model) []sat.Clause
}

// A graph has the arcs that may leave each state.
type graph [][]arc

// An arc is a step that is there if its literal is true.
type arc struct {
	step
	on sat.Lit
}

// A change is an edit that is made if its literal is true.
type change struct {
	edit
	made sat.Lit
}

// encode returns the encoding of the repairs with at most so many new states.
func encode(ctx context.Context, in *instance, newStates int) *encoding {
	e := &encoding{instance: in, cnf: sat.New(ctx), sats: map[stateFormula]sat.Lit{}}
	e.encodeStates(newStates)
	e.encodeSteps()
	for s := range e.reached {
		e.keepMoving(s)
		e.charge(s)
	}
	e.costs = slices.DeleteFunc(e.costs, func(l sat.Lit) bool { return l == sat.False })
	e.encodeReachability()
	e.encodeLiveness()
	for _, f := range in.invariants {
		f = f.PNF()
		for s, reached := range e.reached {
			e.cnf.Add(-reached, e.sat(f, s))
		}
	}
	for _, f := range in.formulas {
		e.require(f.PNF())
	}
	for _, premise := range in.premises {
		var somewhere sat.Clause
		for s, reached := range e.reached {
			counts := e.cnf.And(reached, e.cnf.Or(e.live[s], sat.Bool(!premise.Live)))
			somewhere = append(somewhere, e.cnf.And(counts, e.sat(premise.Formula, s)))
		}
		e.cnf.Add(somewhere...)
	}
	return e
}

// encodeStates makes each variable false where the model stays as it is, since
// that is what the solver tries first.
func (e *encoding) encodeStates(newStates int) {
	for s, state := range e.states[:e.size(newStates)] {
		reached := sat.True
		if !state.initial {
			reached = e.cnf.Var() * sat.Bool(!state.counted)
		}
		if twin := s - e.kinds; twin >= e.own {
			e.cnf.Add(-reached, e.reached[twin])
		}
		flips := map[string]sat.Lit{}
		for _, atom := range e.atoms {
			if flips[atom] = sat.False; state.relabel && !slices.Contains(e.fixedAtoms, atom) {
				flips[atom] = e.cnf.Var()
				e.cnf.Add(-flips[atom], reached)
				e.changes = append(e.changes, change{edit{s, s, atom}, flips[atom]})
			}
		}
		e.reached, e.flips = append(e.reached, reached), append(e.flips, flips)
	}
	e.cnf.AtMost(newStates, e.reached[e.own:])
}

func (e *encoding) encodeSteps() {
	e.graph = make(graph, len(e.reached))
	for _, st := range e.steps {
		if st.from >= len(e.graph) {
			break
		}
		on := e.reached[st.from]
		switch {
		case st.to >= len(e.graph):
			continue
		case st.editable:
			on = e.cnf.Var() * sat.Bool(!st.present)
			e.cnf.Add(-on, e.reached[st.from])
		}
		if st.forbidden {
			e.cnf.Add(-on)
		}
		e.cnf.Add(-on, e.reached[st.to])
		e.graph[st.from] = append(e.graph[st.from], arc{st, on})
	}
}

// keepMoving gives a reached state a successor, and one for each choice that
// the environment has there.
func (e *encoding) keepMoving(s int) {
	if !e.states[s].mayBlock {
		e.cnf.Add(append(literals(e.graph[s]), -e.reached[s])...)
	}
	byChoice := map[symbolic.Relation][]arc{}
	for _, a := range e.graph[s] {
		byChoice[a.choice] = append(byChoice[a.choice], a)
	}
	for _, choice := range e.states[s].choices {
		e.cnf.Add(append(literals(byChoice[choice]), -e.reached[s])...)
	}
}

// charge lists the costs and the edits at one state.
func (e *encoding) charge(s int) {
	counted, reached := e.states[s].counted, e.reached[s]
	if !counted {
		e.costs = append(e.costs, reached)
	} else {
		e.costs = append(e.costs, e.cnf.Or(slices.Sorted(maps.Values(e.flips[s]))...))
		if e.chargeCutOff {
			e.costs = append(e.costs, -reached)
		}
	}
	for arcs := e.graph[s]; len(arcs) > 0; {
		n := 1
		for n < len(arcs) && arcs[n].to == arcs[0].to {
			n++
		}
		e.chargeTransition(s, arcs[:n])
		arcs = arcs[n:]
	}
}

// chargeTransition charges 1 for a pair of states, however many of its steps change.
func (e *encoding) chargeTransition(s int, arcs []arc) {
	var edited, differs []sat.Lit
	for _, a := range arcs {
		if a.present {
			edited, differs = append(edited, e.cnf.And(e.reached[s], -a.on)), append(differs, -a.on)
		} else {
			edited, differs = append(edited, a.on), append(differs, a.on)
		}
	}
	made := e.cnf.Or(edited...)
	e.changes = append(e.changes, change{edit{from: s, to: arcs[0].to}, made})
	switch {
	case !e.states[s].counted:
		e.costs = append(e.costs, e.cnf.Or(literals(arcs)...))
	case e.chargeCutOff:
		e.costs = append(e.costs, e.cnf.Or(differs...))
	default:
		e.costs = append(e.costs, made)
	}
}

// encodeReachability gives each reached state a path from an initial one.
func (e *encoding) encodeReachability() {
	back := make(graph, len(e.graph))
	for s, arcs := range e.graph {
		for _, a := range arcs {
			if t := a.to; t != s {
				a.from, a.to = t, s
				back[t] = append(back[t], a)
			}
		}
	}
	initial := make([]sat.Clause, len(back))
	for s := range back {
		initial[s] = sat.Clause{sat.Bool(e.states[s].initial)}
		e.cnf.Add(append(literals(back[s]), initial[s][0], -e.reached[s])...)
	}
	e.mustReach(back, e.reached, initial)
}

// encodeLiveness makes live exact in the reached states: EG TRUE holds where it
// is true, and AF FALSE where it is false.
func (e *encoding) encodeLiveness() {
	e.live, e.liveGraph = e.fill(sat.True), e.graph
	if e.justice == 0 && !slices.ContainsFunc(e.states, func(s state) bool { return s.mayDie }) {
		return
	}
	alive, dead, never := e.fill(sat.False), e.fill(sat.False), e.fill(sat.False)
	for s, reached := range e.reached {
		if e.states[s].mayDie {
			e.live[s] = e.cnf.Var()
		}
		alive[s], dead[s] = e.cnf.And(reached, e.live[s]), e.cnf.And(reached, -e.live[s])
		never[s] = e.sat(ctl.False(), s)
	}
	e.existsUntil(e.graph, alive, never, true)
	e.allUntil(e.graph, dead, never, false)
	e.liveGraph = e.into(e.graph, e.live)
}

// into returns the arcs of g that end where x is true.
func (e *encoding) into(g graph, x []sat.Lit) graph {
	narrow := make(graph, len(g))
	for s, arcs := range g {
		for _, a := range arcs {
			if a.on = e.cnf.And(a.on, x[a.to]); a.on != sat.False {
				narrow[s] = append(narrow[s], a)
			}
		}
	}
	return narrow
}

// require makes f, in positive normal form, true in the live initial states.
func (e *encoding) require(f ctl.Formula) {
	if f.Op() == ctl.OpAnd {
		e.require(f.Left())
		e.require(f.Right())
		return
	}
	for s, reached := range e.reached {
		switch {
		case f.Op() == ctl.AG:
			e.cnf.Add(-reached, -e.live[s], e.sat(f.Left(), s))
		case e.states[s].initial:
			e.cnf.Add(-e.live[s], e.sat(f, s))
		}
	}
}

// exclude rules out every repair with all of the given edits, or with no other.
func (e *encoding) exclude(edits map[edit]bool) {
	var fewer, others sat.Clause
	for _, c := range e.changes {
		if edits[c.edit] {
			fewer = append(fewer, -c.made)
		} else {
			others = append(others, c.made)
		}
	}
	if len(fewer) == len(edits) {
		e.cnf.Add(fewer...)
	}
	e.cnf.Add(others...)
}

func (e *encoding) fill(l sat.Lit) []sat.Lit { return slices.Repeat([]sat.Lit{l}, len(e.reached)) }

func literals(arcs []arc) sat.Clause {
	lits := make(sat.Clause, len(arcs))
	for i, a := range arcs {
		lits[i] = a.on
	}
	return lits
}

package sample

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
)

// A Meaning is what the interpreter finds out about a program.
type Meaning struct {
	// Valid is false if evaluation meets an error. Then nothing else is set.
	Valid                           bool
	Initial, Reachable, Transitions int
	// Verdicts tells, by name, whether each spec holds.
	Verdicts map[string]bool
	// Satisfying counts, for each CTL spec, the reachable states that start a
	// fair path and satisfy it.
	Satisfying map[string]int

	states [][]value // the reachable ones
}

// vary lists the valuations that differ from one of base in inputs only, or in
// state variables only.
func (p *program) vary(base [][]value, inputs bool) [][]value {
	for _, v := range p.variables {
		if v.input != inputs {
			continue
		}
		var more [][]value
		for _, valuation := range base {
			for _, value := range v.domain {
				more = append(more, slices.Clone(valuation))
				more[len(more)-1][v.index] = value
			}
		}
		base = more
	}
	return base
}

func (p *program) allStates() [][]value {
	if p.valuations == nil {
		p.valuations = p.vary([][]value{p.blank}, false)
	}
	return p.valuations
}

// everywhere reports whether test passes on every valuation that matters to e.
func (p *program) everywhere(e expr, test func(step) bool) bool {
	nexts := p.allStates()
	if !e.next {
		nexts = nexts[:1]
	}
	for _, now := range p.vary(p.allStates(), true) {
		for _, next := range nexts {
			if !test(step{now: now, next: next}) {
				return false
			}
		}
	}
	return true
}

// applies reports whether r has a say in a step.
func (p *program) applies(r rule, s step) bool {
	return r.target == nil || r.keyword != "TRANS" || p.selector == nil || s.now[p.selector.index].n == int64(r.process)
}

// meets reports whether a step meets every rule with a keyword. If none is
// false but one has no value, the answer is undefined.
func (p *program) meets(keyword string, s step) (holds, defined bool) {
	defined = true
	for _, r := range p.rules {
		if r.keyword != keyword || !p.applies(r, s) {
			continue
		}
		wanted := truth(true)
		if r.target != nil {
			if wanted = s.now[r.target.index]; keyword == "TRANS" {
				wanted = s.next[r.target.index]
			}
		}
		if v := r.eval(s); v == nil {
			defined = false
		} else if !slices.Contains(v, wanted) {
			return false, true
		}
	}
	return true, defined
}

func (p *program) holds(keyword string, s step) bool {
	holds, _ := p.meets(keyword, s)
	return holds
}

func (p *program) valid() bool {
	for _, r := range p.rules {
		if !p.everywhere(r.expr, func(s step) bool {
			switch v := r.eval(s); {
			case !p.applies(r, s):
				return true
			case v != nil:
				return r.target == nil || within(v, r.target.domain)
			default:
				_, excused := p.meets(r.keyword, s)
				return excused && (r.keyword == "INIT" || r.keyword == "INVAR")
			}
		}) {
			return false
		}
	}
	for _, spec := range p.specs {
		for _, e := range spec.conditions {
			if !p.everywhere(e, func(s step) bool { return e.eval(s) != nil }) {
				return false
			}
		}
	}
	return true
}

// allowed reports whether s is a step of the program.
func (p *program) allowed(s step) bool {
	for _, v := range p.variables {
		if v.input || s.now[v.index] == s.next[v.index] {
			continue
		}
		assigned, now := false, false
		for _, r := range p.rules {
			if r.keyword == "TRANS" && r.target != nil && r.target.index == v.index {
				assigned, now = true, now || p.applies(r, s)
			}
		}
		if v.keyword == "FROZENVAR" || assigned && !now {
			return false
		}
	}
	return p.holds("TRANS", s) && p.holds("INVAR", step{now: s.next})
}

// An arrival is a state, by its index, with the JUSTICE conditions that the step
// into it met. The oracle's fairness speaks of states, and SMV's of steps.
type arrival struct{ state, met int }

// A graph is the reachable part of a program.
type graph struct {
	initial []int
	steps   map[int][]step
	targets map[int][]arrival
	justice []rule
}

func (p *program) explore() graph {
	g := graph{steps: map[int][]step{}, targets: map[int][]arrival{}}
	g.justice = slices.DeleteFunc(slices.Clone(p.rules), func(r rule) bool { return r.keyword != "JUSTICE" })
	var visit func(int)
	visit = func(i int) {
		if _, seen := g.targets[i]; seen {
			return
		}
		g.targets[i] = nil
		for _, now := range p.vary(p.allStates()[i:i+1], true) {
			met := 0
			for k, r := range g.justice {
				met |= int(r.eval(step{now: now})[0].n) << k
			}
			for j, next := range p.allStates() {
				if s := (step{now: now, next: next}); p.allowed(s) {
					g.steps[i], g.targets[i] = append(g.steps[i], s), append(g.targets[i], arrival{j, met})
					visit(j)
				}
			}
		}
	}
	for i, state := range p.allStates() {
		if s := (step{now: state}); p.holds("INIT", s) && p.holds("INVAR", s) {
			g.initial = append(g.initial, i)
			visit(i)
		}
	}
	return g
}

// structure lists the arrivals of g for the oracle. The first of them are the
// states themselves, in the order given.
func (p *program) structure(g graph, states []int) *oracle.Structure {
	m := &oracle.Structure{Justice: make([][]int, len(g.justice))}
	var arrivals []arrival
	indices := map[arrival]int{}
	index := func(a arrival) int {
		if _, ok := indices[a]; !ok {
			indices[a], arrivals = len(arrivals), append(arrivals, a)
		}
		return indices[a]
	}
	for _, i := range states {
		index(arrival{state: i})
	}
	for n := 0; n < len(arrivals); n++ {
		a := arrivals[n]
		state := oracle.State{Initial: slices.Contains(g.initial, a.state)}
		for name, e := range p.labels {
			if e.eval(step{now: p.allStates()[a.state]})[0].n == 1 {
				state.Labels = append(state.Labels, name)
			}
		}
		for _, target := range g.targets[a.state] {
			state.Successors = append(state.Successors, index(target))
		}
		for k := range m.Justice {
			if a.met>>k&1 == 1 {
				m.Justice[k] = append(m.Justice[k], n)
			}
		}
		m.States = append(m.States, state)
	}
	return m
}

func (p *program) interpret() Meaning {
	if !p.valid() {
		return Meaning{}
	}
	g := p.explore()
	meaning := Meaning{Valid: true, Initial: len(g.initial), Reachable: len(g.targets), Verdicts: map[string]bool{}, Satisfying: map[string]int{}}
	var states []int
	for i, state := range p.allStates() {
		if targets, reachable := g.targets[i]; reachable {
			states, meaning.states = append(states, i), append(meaning.states, state)
			distinct := map[int]bool{}
			for _, a := range targets {
				distinct[a.state] = true
			}
			meaning.Transitions += len(distinct)
		}
	}
	m := p.structure(g, states)
	fair := m.Fair()
	for _, s := range p.specs {
		if s.formula.IsZero() {
			meaning.Verdicts[s.name] = p.invariant(g, s.conditions[0])
			continue
		}
		meaning.Verdicts[s.name] = m.Holds(s.formula)
		for n, in := range m.Sat(s.formula)[:len(states)] {
			if in && fair[n] {
				meaning.Satisfying[s.name]++
			}
		}
	}
	return meaning
}

// invariant checks e on each reachable state or, if it speaks of steps, each step.
func (p *program) invariant(g graph, e expr) bool {
	for i := range g.targets {
		steps := g.steps[i]
		if !e.ahead && !e.input {
			steps = []step{{now: p.allStates()[i], next: p.allStates()[i]}}
		}
		if slices.ContainsFunc(steps, func(s step) bool { return e.eval(s)[0].n == 0 }) {
			return false
		}
	}
	return true
}

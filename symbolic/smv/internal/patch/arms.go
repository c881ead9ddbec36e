package patch

import (
	"math/big"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Beyond these limits the arms style reads worse than the escape style.
const (
	mostGuards  = 8
	mostValues  = 8
	workForArms = 3_000_000
)

// A choice is the right side of an arm: some values, and perhaps the variable's
// present one.
type choice struct {
	values []string
	stay   bool
	node   bdd.Node // that the next value is one of those
}

func (c choice) spell(target string) string {
	values := c.values
	if c.stay {
		values = append([]string{target}, values...)
	}
	if len(values) == 1 {
		return values[0]
	}
	return "{" + strings.Join(values, ", ") + "}"
}

// A guard is a named condition on the state and the inputs.
type guard struct {
	name string
	node bdd.Node
}

// An arm is a new first case of one assignment.
type arm struct {
	guard
	choice
}

// An armoury finds the arms for one change.
type armoury struct {
	*sheet
	*change
	broken int // laws
	guards []guard
	arms   map[*law][]arm
}

// addArms writes a change in the arms style, and reports whether it could. The
// arms let each variable take its new values independently, so a TRANS then
// forbids the combinations that the repair lacks.
func (s *sheet) addArms(c *change, jump, cut condition) (ok bool) {
	s.bdds().Try(workForArms, func() {
		a := &armoury{sheet: s, change: c, arms: map[*law][]arm{}}
		for _, l := range c.laws {
			if c.breaks(l) {
				a.broken++
			}
		}
		var loosened []bdd.Node
		var constraints []*law
		for _, l := range c.laws {
			node := l.node
			switch {
			case !c.breaks(l):
			case l.constraint != nil:
				constraints, node = append(constraints, l), jump.Within(s.bdds().True()).Or(node)
			case !a.find(l):
				return
			}
			for _, arm := range a.arms[l] {
				node = arm.guard.node.And(l.running).Ite(arm.choice.node, node)
			}
			loosened = append(loosened, node)
		}
		if len(a.arms) == 0 {
			return
		}
		a.write()
		a.excuse(constraints, jump)
		extra := s.stepsUnder(loosened, c.region).Minus(s.After.Steps(c.region, s.reachable))
		if remove := c.remove.Minus(c.remove.From(c.region)).Or(extra); remove != c.remove {
			// The old condition may do, if it is no longer than a new one.
			if other := s.forbid(remove); other.cost() < cut.cost() || cut.Within(remove.Node()) != remove.Node() {
				cut = other
			}
		}
		s.restrict(cut)
		ok = true
	})
	return ok
}

// excuse makes the broken constraints yield to the added steps.
func (a *armoury) excuse(broken []*law, jump condition) {
	if len(broken) == 0 {
		return
	}
	name := a.define("step", jump)
	sharing := slices.DeleteFunc(slices.Clone(a.laws), func(l *law) bool {
		return !slices.ContainsFunc(broken, func(b *law) bool { return b.site() == l.site() })
	})
	a.rewrite(sharing, func(l *law) string {
		if slices.Contains(broken, l) {
			return name
		}
		return ""
	})
}

// find works out the arms that admit the added steps that break a law, and
// reports whether a few do.
func (a *armoury) find(l *law) bool {
	v, m := a.variable(l.variable), a.bdds()
	var next, otherNext, source []bdd.Var
	for _, w := range a.space().Variables() {
		next, source = append(next, w.Next...), append(source, w.Bits...)
		if w != v {
			otherNext = append(otherNext, w.Next...)
		}
	}
	anyNext, ownNext := m.VarSet(next...), m.VarSet(v.Next...)
	need := a.add.Node().Diff(l.node).Exists(anyNext)
	if !need.SubsetOf(l.running) || l.assignment != nil && a.assignsArray(l.assignment) {
		return false
	}
	wanted := a.steps.Node().AndExists(need, m.VarSet(otherNext...))
	valid := a.reachable.Times(a.valuations())
	for all := need; !need.IsFalse(); {
		var best choice
		served := m.False()
		for _, c := range a.choices(l.variable, wanted, m.Cube(source, need.Pick(source))) {
			if fits := need.And(wanted.Iff(c.node).Forall(ownNext)); served.SubsetOf(fits) && fits != served {
				best, served = c, fits
			}
		}
		if served.IsFalse() {
			return false
		}
		differs := valid.Node().AndExists(l.node.Xor(best.node), anyNext)
		g, ok := a.guardFor(served, a.reachable.Node().And(l.running).Diff(served), differs.Or(all))
		if !ok {
			return false
		}
		a.arms[l], need = append(a.arms[l], arm{g, best}), need.Diff(served)
	}
	return true
}

func (a *armoury) assignsArray(assignment *flat.Assignment) bool {
	return slices.ContainsFunc(a.Flat.Assignments, func(b *flat.Assignment) bool {
		return b != assignment && b.Source == assignment.Source && b.Instance == assignment.Instance
	})
}

// choices returns the ways to spell the next values that wanted gives a
// variable at one state and input.
func (a *armoury) choices(variable *flat.Variable, wanted, point bdd.Node) []choice {
	v, m := a.variable(variable), a.bdds()
	stays := a.space().Unchanged(v).Node()
	listed, staying := choice{node: m.False()}, choice{node: m.False()}
	for rest := wanted.Restrict(point); !rest.IsFalse(); rest = rest.Diff(listed.node) {
		// NuSMV has no sets of words.
		if len(listed.values) == mostValues || len(listed.values) == 1 && variable.Domain.Type.Kind == flat.Word {
			return nil
		}
		bits := rest.Pick(v.Next)
		value, text := m.Cube(v.Next, bits), spellValue(v, bits)
		listed.values, listed.node = append(listed.values, text), listed.node.Or(value)
		if stays.Restrict(point) == value {
			staying.stay, staying.node = true, staying.node.Or(stays)
		} else {
			staying.values, staying.node = append(staying.values, text), staying.node.Or(value)
		}
	}
	return []choice{listed, staying}
}

func spellValue(v *symbolic.Variable, bits []bool) string {
	code := new(big.Int)
	for i, set := range bits {
		if set {
			code.SetBit(code, len(bits)-1-i, 1)
		}
	}
	return v.Format(code)
}

// guardFor returns a guard that is true on on, and false in the part of others
// where it matters. One that is there already is preferred.
func (a *armoury) guardFor(on, others, matters bdd.Node) (guard, bool) {
	for _, g := range a.guards {
		if on.SubsetOf(g.node) && !g.node.And(others).Intersects(matters) {
			return g, true
		}
	}
	if len(a.guards) == mostGuards {
		return guard{}, false
	}
	// A guard that other assignments can share must not rely on this one.
	if a.broken == 1 {
		others = others.And(matters)
	}
	c := a.express(on, others)
	a.guards = append(a.guards, guard{a.define("guard", c), c.Within(a.bdds().True())})
	return a.guards[len(a.guards)-1], true
}

// write puts the arms into the assignments' text, and gives main an assignment
// for each frame that is broken.
func (a *armoury) write() {
	for _, group := range bySite(a.laws) {
		first := group[0]
		if first.constraint != nil {
			continue
		}
		target := first.variable.Name
		if !first.isFrame() {
			target = first.assignment.Source.Target.String()
		}
		var values []string
		for _, l := range group {
			for _, arm := range a.arms[l] {
				if value := arm.spell(target); !slices.Contains(values, value) {
					values = append(values, value)
				}
			}
		}
		var cases [][2]string
		for _, value := range values {
			cases = append(cases, [2]string{a.share("guard", group, func(l *law) string {
				var names []string
				for _, arm := range a.arms[l] {
					if arm.spell(target) == value {
						names = append(names, arm.name)
					}
				}
				return either(names...)
			}), value})
		}
		switch {
		case cases == nil:
		case first.isFrame():
			a.assignments = append(a.assignments, "next("+target+") := "+ternaries(cases)+target+";")
		default:
			a.prepend(first.assignment.Source.Value, cases)
		}
	}
}

func ternaries(cases [][2]string) (text string) {
	for _, c := range cases {
		text += c[0] + " ? " + c[1] + " : "
	}
	return text
}

// prepend gives an expression new first cases, laid out like its own.
func (s *sheet) prepend(value *syntax.Expr, cases [][2]string) {
	if value.Bare().Op != syntax.Case {
		s.enclose(value, ternaries(cases), value.Op == syntax.Implies || value.Op == syntax.Iff)
		return
	}
	first := value.Bare().Args[0]
	margin, ownLine := s.margin(first.Start)
	width := strings.Index(s.text()[first.End:], ":") + first.End - first.Start - 1
	if !ownLine || strings.Contains(s.text()[first.Start:first.Start+width+1], "\n") {
		width = 0
	}
	for _, c := range cases {
		line := c[0] + strings.Repeat(" ", max(width-len(c[0]), 0)) + " : " + c[1] + ";"
		if ownLine {
			s.insert(first.Start-len(margin), margin+line+"\n")
		} else {
			s.insert(first.Start, line+" ")
		}
	}
}

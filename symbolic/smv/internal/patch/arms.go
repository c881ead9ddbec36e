package patch

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Beyond these limits new cases read worse than the escape style.
const (
	mostGuards  = 8
	mostValues  = 8
	workForArms = 60_000_000
)

// An outcome is the right side of an arm: some values, and perhaps the variable's
// present one.
type outcome struct {
	values []string
	stay   bool
	node   bdd.Node // that the next value is one of those
}

func (c outcome) spell(target string) string {
	values := c.values
	if c.stay {
		values = append([]string{target}, values...)
	}
	if len(values) == 1 {
		return values[0]
	}
	return "{" + strings.Join(values, ", ") + "}"
}

// becomes returns the outcome that v gets the value with the given bits.
func (m *Model) becomes(v *symbolic.Variable, bits []bool) outcome {
	return outcome{values: []string{v.Format(binary.Decode(bits))}, node: m.bdds().Cube(v.Next, bits)}
}

// stays returns the outcome that v keeps its value.
func (m *Model) stays(v *symbolic.Variable) outcome {
	return outcome{stay: true, node: m.space().Unchanged(v).Node()}
}

func (c outcome) or(d outcome) outcome {
	return outcome{slices.Concat(c.values, d.values), c.stay || d.stay, c.node.Or(d.node)}
}

// A guard is the named condition of an arm.
type guard struct {
	name string
	node bdd.Node
}

// An arm is a new first case of one assignment.
type arm struct {
	guard
	outcome
}

// An armSheet is a sheet that writes one change with new cases, its arms.
type armSheet struct {
	*sheet
	*change
	jump   condition // true on the added steps
	guards []guard
	// reactive lets the guards read the next values of the other variables.
	reactive bool
	arms     map[*law][]arm
	// excuses has what each constraint yields to.
	excuses map[*law]string
	// names has the guards that later conditions may use.
	names []*cover.Expr
}

// withArms writes a change with new cases, or returns nil if it cannot. Sets of
// values are the plainest, unless they admit steps that the repair lacks, which
// a TRANS must then forbid.
func (w *writer) withArms(c *change, jump, cut condition) (written *sheet) {
	w.bdds().Try(workForArms, func() {
		a := &armSheet{sheet: w.newSheet(), change: c, jump: jump, arms: map[*law][]arm{}, excuses: map[*law]string{}}
		if slices.ContainsFunc(c.broken, func(l *law) bool { return l.constraint == nil && !a.takesArms(l) }) {
			return
		}
		wanted := w.After.Steps(c.region, w.reachable)
		sets, loosened := a.planSets()
		exact := func() bool { return sets != nil && loosened.Minus(wanted).Minus(c.remove).IsEmpty() }
		if !exact() && a.mayReact() {
			a.reactive = true
			sets, loosened = a.planSets()
		}
		if !exact() {
			if moves := a.planMoves(); moves != nil {
				sets, loosened = nil, a.armMoves(moves)
			}
		}
		if a.armSets(sets, !exact()); len(a.arms) == 0 {
			return
		}
		a.write()
		a.excuse()
		trimmed := a.trim(loosened.Minus(wanted), cut)
		a.restrict(trimmed)
		// To allow too much and then take some of it back is hard to follow.
		const charactersPerCost = 4
		a.penalty = charactersPerCost * max(trimmed.cost()-cut.cost(), 0)
		written = a.sheet
	})
	return written
}

// trim returns what to forbid: the extra steps that leave the change's region,
// and those that are removed elsewhere. The condition for all removed steps may do.
func (a *armSheet) trim(extra symbolic.Relation, cut condition) condition {
	remove := a.remove.Minus(a.remove.From(a.region)).Or(extra)
	if remove == a.remove {
		return cut
	}
	if other := a.knowing(a.names).forbid(remove); other.cost() < cut.cost() || !remove.Node().SubsetOf(cut.Node(a.bdds())) {
		return other
	}
	return cut
}

// loosen returns a law as it is with some arms.
func loosen(l *law, arms ...arm) bdd.Node {
	node := l.node
	for _, arm := range arms {
		node = arm.guard.node.And(l.running).Ite(arm.outcome.node, node)
	}
	return node
}

// excuse makes the constraints yield that have an excuse.
func (a *armSheet) excuse() {
	sites := map[syntax.Decl]bool{}
	for l := range a.excuses {
		sites[l.site()] = true
	}
	sharing := slices.DeleteFunc(slices.Clone(a.laws), func(l *law) bool { return !sites[l.site()] })
	a.rewrite(sharing, func(l *law) string { return a.excuses[l] })
}

// takesArms reports whether a broken law can get a case for one variable.
func (a *armSheet) takesArms(l *law) bool {
	wholeArray := l.assignment != nil && slices.ContainsFunc(a.Flat.Assignments, func(b *flat.Assignment) bool {
		return b != l.assignment && b.Source == l.assignment.Source && b.Instance == l.assignment.Instance
	})
	return !wholeArray && a.add.Node().Diff(l.node).SubsetOf(l.running)
}

// write puts the arms into the assignments' text, and gives main an assignment
// for each frame that is broken.
func (a *armSheet) write() {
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
			cases = append(cases, [2]string{a.share("case", group, func(l *law) string {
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

// ternaries spells cases as "c1 ? v1 : c2 ? v2 : ", for the old value to follow.
func ternaries(cases [][2]string) (text string) {
	for _, c := range cases {
		if strings.Contains(c[0], " ") {
			c[0] = "(" + c[0] + ")"
		}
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

package patch

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// escape writes the added steps as one DEFINE, to which every law that they
// break yields, and returns its condition.
func (s *sheet) escape(c *change) condition {
	yields, rewritten := s.affected(c)
	var standing []bdd.Node
	for _, l := range c.laws {
		if !yields[l] {
			standing = append(standing, l.node)
		}
	}
	jump := s.guarded(s.allow(c, standing))
	name := s.define("step", jump)
	s.rewrite(rewritten, func(l *law) string {
		if yields[l] {
			return name
		}
		return ""
	})
	if slices.ContainsFunc(rewritten, func(l *law) bool { return l.assignment != nil }) {
		s.notes = append(s.notes, fmt.Sprintf("the assignments that forbade the new transitions are now TRANS constraints, which yield to %s", name))
	}
	return jump
}

// affected returns the laws that are to yield, and those whose text changes.
func (s *sheet) affected(c *change) (yields map[*law]bool, rewritten []*law) {
	yields = map[*law]bool{}
	sites, variables := map[syntax.Decl]bool{}, map[*flat.Variable]bool{}
	touched := map[*law]bool{}
	// A module's text serves all its instances. With processes, a variable that is
	// still assigned somewhere would be held fixed while the other processes run,
	// so its assignments and its frame are all rewritten together.
	touch := func(l *law) {
		touched[l], sites[l.site()], variables[l.variable] = true, !l.isFrame(), l.variable != nil
	}
	for _, l := range c.broken {
		yields[l] = true
		touch(l)
	}
	for before := 0; before < len(touched); {
		before = len(touched)
		for _, l := range c.laws {
			if sites[l.site()] || variables[l.variable] {
				touch(l)
			}
		}
	}
	// One flag serves all the rewritten laws of an instance.
	flagged := map[*flat.Instance]bool{}
	for l := range yields {
		flagged[s.instance(l)] = flagged[s.instance(l)] || !l.isFrame()
	}
	for _, l := range c.laws {
		if touched[l] {
			rewritten = append(rewritten, l)
			yields[l] = yields[l] || !l.isFrame() && flagged[s.instance(l)]
		}
	}
	return yields, rewritten
}

// allow returns a condition that is true on the added steps, and false on any
// other that the standing laws admit and the repaired structure lacks.
func (w *writer) allow(c *change, standing []bdd.Node) condition {
	// Where the steps are too many to know, the condition avoids them all.
	known, ok := w.allSteps()
	if !ok {
		known = w.After.Steps(c.region, w.reachable)
	}
	admitted := w.stepsUnder(standing, c.region).Node().Or(w.reachable.Minus(c.region).Node())
	w.bdds().Try(workForSteps, func() { admitted = w.stepsUnder(standing, w.reachable).Node() })
	on, off := c.add.Node(), admitted.Diff(known.Node())
	// Where the new steps all lead to much the same states, where they lead and
	// when are two smaller problems.
	pairs, others := c.add.Transitions(), w.space().Relation(admitted).From(c.region).Transitions()
	action := w.separate(pairs.Node(), others.Minus(pairs).Node(), brief)
	if action == nil || action.Tense() != cover.Future {
		return w.express(on, off)
	}
	anyNext := w.varSet(w.bits().next)
	allowed, banned := on.Exists(anyNext), off.AndExists(action.Node(w.bdds()), anyNext)
	if allowed.Intersects(banned) {
		return w.express(on, off)
	}
	when := w.express(allowed, banned)
	when.Expr, when.on = cover.And(when.Expr, action), on
	return when
}

// guarded gives each case of a condition that has no guard the states where it
// applies. The laws that stand make one needless, but not to a reader.
func (w *writer) guarded(jump condition) condition {
	var cases []*cover.Expr
	for _, e := range jump.Cases() {
		if when, _ := e.Split(); when == cover.True && len(jump.definitions) == 0 && len(cases) < mostRules {
			sources := w.space().Relation(jump.on.And(e.Node(w.bdds()))).Sources()
			e = cover.And(cmp.Or(w.describe(sources, w.reachable), when), e)
		}
		cases = append(cases, e)
	}
	jump.Expr = cover.Or(cases...)
	return jump
}

// rewrite turns laws into constraints that hold unless their excuse does. An
// empty excuse is none.
func (s *sheet) rewrite(laws []*law, excuse func(*law) string) {
	groups := bySite(laws)
	converted := map[syntax.Decl]bool{}
	for _, group := range groups {
		converted[group[0].site()] = true
	}
	for _, group := range groups {
		first := group[0]
		if first.isFrame() {
			s.frame(first.variable, excuse(first))
			continue
		}
		flag := s.share("waived", group, func(l *law) string {
			if l.assignment == nil || len(s.Flat.Processes) == 0 {
				return excuse(l)
			}
			return either(excuse(l), "!"+l.assignment.Instance.Process.Qualify("running"))
		})
		if first.constraint != nil {
			e := first.constraint.Source.Expr
			s.enclose(e, flag+" | ", !followsOr(e))
			continue
		}
		isSet := slices.ContainsFunc(group, func(l *law) bool { return l.assignment.Value.Type.Set })
		s.convert(first.assignment.Source, flag, isSet, converted)
	}
}

// bySite groups laws by their text, in order. Each frame is a group of its own.
func bySite(laws []*law) [][]*law {
	var groups [][]*law
	index := map[syntax.Decl]int{}
	for _, l := range laws {
		if i, ok := index[l.site()]; ok && !l.isFrame() {
			groups[i] = append(groups[i], l)
		} else {
			index[l.site()] = len(groups)
			groups = append(groups, []*law{l})
		}
	}
	return groups
}

// either joins the alternatives that are not empty.
func either(alternatives ...string) string {
	return strings.Join(slices.DeleteFunc(alternatives, func(a string) bool { return a == "" }), " | ")
}

// frame spells out that v stays unless a process runs that assigned it.
func (s *sheet) frame(v *flat.Variable, excuse string) {
	alternatives := []string{excuse}
	for _, a := range s.Flat.Assignments {
		if a.Variable == v && a.Kind == syntax.AssignNext {
			alternatives = append(alternatives, a.Instance.Process.Qualify("running"))
		}
	}
	s.constraints = append(s.constraints, either(append(alternatives, fmt.Sprintf("next(%s) = %[1]s", v.Name))...))
}

var comment = regexp.MustCompile(`(?s)/--.*?--/|--[^\n]*`)

// code returns a part of the file with its comments blanked out.
func (s *sheet) code(start, end int) string {
	return comment.ReplaceAllStringFunc(s.text()[start:end], func(c string) string { return strings.Repeat(" ", len(c)) })
}

// convert turns "next(x) := e" into "TRANS flag | next(x) = e", in place.
func (s *sheet) convert(a *syntax.Assign, flag string, isSet bool, converted map[syntax.Decl]bool) {
	module := s.moduleOf(a)
	i := slices.Index(module.Decls, syntax.Decl(a))
	// keyword returns the offset of the ASSIGN that opens a section at Decls[j].
	keyword := func(j int) int {
		from := module.Start
		if j > 0 {
			from = module.Decls[j-1].Extent().End
		}
		if at := strings.LastIndex(s.code(from, module.Decls[j].Extent().Start), "ASSIGN"); at >= 0 {
			return from + at
		}
		return -1
	}
	opening := i
	for keyword(opening) < 0 {
		opening--
	}
	margin, _ := s.margin(keyword(opening))
	if opening == i {
		s.replace(keyword(i), keyword(i)+len("ASSIGN"), "TRANS")
	} else {
		s.openSection(a.Start, margin, "TRANS")
	}
	s.insert(a.Start, flag+" | ")
	becomes := a.Target.End + strings.Index(s.code(a.Target.End, a.Value.Start), ":=")
	s.replace(becomes, becomes+len(":="), map[bool]string{true: "in", false: "="}[isSet])
	s.enclose(a.Value, "", !isPrimary(a.Value))
	if i+1 < len(module.Decls) {
		if next, ok := module.Decls[i+1].(*syntax.Assign); ok && !converted[next] && keyword(i+1) < 0 {
			s.openSection(next.Start, margin, "ASSIGN")
		}
	}
}

// followsOr reports whether e keeps its meaning after "x |".
func followsOr(e *syntax.Expr) bool {
	if e.Op == syntax.Or {
		return followsOr(e.Args[0])
	}
	return e.Op == syntax.And || e.Op == syntax.Paren || !e.LooserThanComparison()
}

// isPrimary reports whether e needs no brackets as an operand.
func isPrimary(e *syntax.Expr) bool {
	return len(e.Args) == 0 || syntax.Paren <= e.Op && e.Op <= syntax.Case || e.Op >= syntax.Next
}

func (s *sheet) moduleOf(d syntax.Decl) *syntax.Module {
	modules := s.Flat.Program.Modules
	i, _ := slices.BinarySearchFunc(modules, d.Extent().End, func(m *syntax.Module, end int) int { return cmp.Compare(m.End, end) })
	return modules[i]
}

// openSection puts a keyword before an offset, on a line of its own if the
// offset starts one.
func (s *sheet) openSection(at int, margin, keyword string) {
	if own, first := s.margin(at); first {
		s.insert(at-len(own), margin+keyword+"\n")
	} else {
		s.insert(at, keyword+" ")
	}
}

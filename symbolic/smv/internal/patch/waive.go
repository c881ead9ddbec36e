package patch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// waiveBroken is the style that can express any repair. It defines a name for the
// added steps, and turns each clause that they break into "TRANS name | clause". It
// returns the condition that the name stands for.
func (b *builder) waiveBroken(c *change) condition {
	rewritten := c.rewritten()
	waived := b.waived(c, rewritten)
	var inForce []bdd.Node
	for _, cl := range c.clauses {
		if !waived[cl] {
			inForce = append(inForce, cl.node)
		}
	}
	added := b.guarded(b.allow(c, inForce))
	name := b.define("step", added)
	b.rewrite(rewritten, func(cl *clause) string {
		if waived[cl] {
			return name
		}
		return ""
	})
	if slices.ContainsFunc(rewritten, func(cl *clause) bool { return cl.assignment != nil }) {
		b.notes = append(b.notes, fmt.Sprintf("the assignments that forbade the new transitions are now TRANS constraints, which do not apply where %s holds", name))
	}
	return added
}

// rewritten returns the clauses whose text changes when the broken ones become
// constraints. A module's text serves all its instances. And with processes, a
// variable that is still assigned somewhere is held fixed while the others run, so
// all the clauses of one variable change together.
func (c *change) rewritten() []*clause {
	sites, variables := map[syntax.Decl]bool{}, map[*flat.Variable]bool{}
	untouched := func(cl *clause) bool {
		return (cl.isFrame() || !sites[cl.site()]) && (cl.variable == nil || !variables[cl.variable])
	}
	for found := c.broken; ; {
		for _, cl := range found {
			sites[cl.site()], variables[cl.variable] = true, true
		}
		more := slices.DeleteFunc(slices.Clone(c.clauses), untouched)
		if len(more) == len(found) {
			return more
		}
		found = more
	}
}

// waived returns the clauses that are not to apply to the added steps: the broken
// ones and, since one name serves a whole instance, those rewritten beside them.
func (w *writer) waived(c *change, rewritten []*clause) map[*clause]bool {
	waived, instances := map[*clause]bool{}, map[*flat.Instance]bool{}
	for _, cl := range c.broken {
		if waived[cl] = true; !cl.isFrame() {
			instances[w.instance(cl)] = true
		}
	}
	for _, cl := range rewritten {
		if !cl.isFrame() && instances[w.instance(cl)] {
			waived[cl] = true
		}
	}
	return waived
}

// allow returns a condition that is true on the added steps, and false on any
// other that the clauses in force admit and the repaired structure lacks.
func (w *writer) allow(c *change, inForce []bdd.Node) condition {
	// Where the steps are too many to know, the condition avoids them all.
	known, ok := w.allSteps()
	if !ok {
		known = w.After.Steps(c.region, w.reachable)
	}
	admitted := w.stepsUnder(inForce, c.region).Node().Or(w.reachable.Minus(c.region).Node())
	w.bdds().Try(workForSteps, func() { admitted = w.stepsUnder(inForce, w.reachable).Node() })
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

// mostGuarded bounds the cases that are given a guard, each of which takes a search.
const mostGuarded = 12

// guarded gives each case of a condition that has no guard the states where it
// applies. The clauses in force make one needless, but not to a reader.
func (w *writer) guarded(added condition) condition {
	var cases []*cover.Expr
	for _, e := range added.Cases() {
		if when, _ := e.Split(); when == cover.True && len(added.definitions) == 0 && len(cases) < mostGuarded {
			sources := w.space().Relation(added.on.And(e.Node(w.bdds()))).Sources()
			e = cover.And(cmp.Or(w.describe(sources, w.reachable), when), e)
		}
		cases = append(cases, e)
	}
	added.Expr = cover.Or(cases...)
	return added
}

// rewrite turns each of some clauses into "TRANS waiver | clause". An empty waiver is FALSE.
func (b *builder) rewrite(clauses []*clause, waiver func(*clause) string) {
	groups := bySite(clauses)
	converted := map[syntax.Decl]bool{}
	for _, group := range groups {
		converted[group[0].site()] = true
	}
	for _, group := range groups {
		first := group[0]
		if first.isFrame() {
			b.frame(first.variable, waiver(first))
			continue
		}
		flag := b.share("waived", group, func(cl *clause) string {
			if cl.assignment == nil || len(b.Flat.Processes) == 0 {
				return waiver(cl)
			}
			return either(waiver(cl), "!"+cl.assignment.Instance.Process.Qualify("running"))
		})
		if first.constraint != nil {
			e := first.constraint.Source.Expr
			b.enclose(e, flag+" | ", !followsOr(e))
			continue
		}
		isSet := slices.ContainsFunc(group, func(cl *clause) bool { return cl.assignment.Value.Type.Set })
		b.convert(first.assignment.Source, flag, isSet, converted)
	}
}

// bySite groups clauses by their text, in order. Each frame is a group of its own.
func bySite(clauses []*clause) [][]*clause {
	var groups [][]*clause
	index := map[syntax.Decl]int{}
	for _, cl := range clauses {
		if i, ok := index[cl.site()]; ok && !cl.isFrame() {
			groups[i] = append(groups[i], cl)
		} else {
			index[cl.site()] = len(groups)
			groups = append(groups, []*clause{cl})
		}
	}
	return groups
}

// either joins the alternatives that are not empty.
func either(alternatives ...string) string {
	return strings.Join(slices.DeleteFunc(alternatives, func(a string) bool { return a == "" }), " | ")
}

// frame spells out that v stays unless a process runs that assigned it.
func (b *builder) frame(v *flat.Variable, waiver string) {
	alternatives := []string{waiver}
	for _, a := range b.Flat.Assignments {
		if a.Variable == v && a.Kind == syntax.AssignNext {
			alternatives = append(alternatives, a.Instance.Process.Qualify("running"))
		}
	}
	b.constraints = append(b.constraints, either(append(alternatives, fmt.Sprintf("next(%s) = %[1]s", v.Name))...))
}

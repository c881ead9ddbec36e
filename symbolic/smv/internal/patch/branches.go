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

// Beyond these limits new branches read worse than a waiver.
const (
	mostGuards      = 8
	mostValues      = 8
	workForBranches = 60_000_000
)

// An outcome is the right side of a branch: some values, and perhaps the variable's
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

// A guard is the named condition of a branch.
type guard struct {
	name string
	node bdd.Node
}

// A branch is a new first branch of one assignment.
type branch struct {
	guard
	outcome
}

// A branchBuilder is a builder that writes one change with new branches.
type branchBuilder struct {
	*builder
	*change
	added  condition // true on the added steps
	guards []guard
	// readsNext lets the guards read the next values of the other variables.
	readsNext bool
	branches  map[*clause][]branch
	// waivers has, for each broken constraint, where it is not to apply.
	waivers map[*clause]string
	// names has the guards that later conditions may use.
	names []*cover.Expr
}

// withBranches writes a change with new branches, or returns nil if it cannot. Sets of
// values are the plainest, unless they admit steps that the repair lacks, which
// a TRANS must then forbid.
func (w *writer) withBranches(c *change, added, cut condition) (written *builder) {
	w.bdds().Try(workForBranches, func() {
		b := &branchBuilder{builder: w.newBuilder(), change: c, added: added, branches: map[*clause][]branch{}, waivers: map[*clause]string{}}
		if slices.ContainsFunc(c.broken, func(cl *clause) bool { return cl.constraint == nil && !b.takesBranches(cl) }) {
			return
		}
		wanted := w.After.Steps(c.region, w.reachable)
		sets, loosened := b.planSets()
		exact := func() bool { return sets != nil && loosened.Minus(wanted).Minus(c.remove).IsEmpty() }
		if !exact() && b.mayReadNext() {
			b.readsNext = true
			sets, loosened = b.planSets()
		}
		if !exact() {
			if moves := b.planMoves(); moves != nil {
				sets, loosened = nil, b.writeMoves(moves)
			}
		}
		if b.writeSets(sets, !exact()); len(b.branches) == 0 {
			return
		}
		b.write()
		b.waiveConstraints()
		trimmed := b.trim(loosened.Minus(wanted), cut)
		b.restrict(trimmed)
		// To allow too much and then take some of it back is hard to follow.
		const charactersPerCost = 4
		b.penalty = charactersPerCost * max(trimmed.cost()-cut.cost(), 0)
		written = b.builder
	})
	return written
}

// trim returns what to forbid: the extra steps that leave the change's region,
// and those that are removed elsewhere. The condition for all removed steps may do.
func (b *branchBuilder) trim(extra symbolic.Relation, cut condition) condition {
	remove := b.remove.Minus(b.remove.From(b.region)).Or(extra)
	if remove == b.remove {
		return cut
	}
	if other := b.withWords(b.names).forbid(remove); other.cost() < cut.cost() || !remove.Node().SubsetOf(cut.Node(b.bdds())) {
		return other
	}
	return cut
}

// loosen returns a clause as it is with some branches.
func loosen(cl *clause, branches ...branch) bdd.Node {
	node := cl.node
	for _, b := range branches {
		node = b.guard.node.And(cl.running).Ite(b.outcome.node, node)
	}
	return node
}

// waiveConstraints writes the waivers.
func (b *branchBuilder) waiveConstraints() {
	sites := map[syntax.Decl]bool{}
	for cl := range b.waivers {
		sites[cl.site()] = true
	}
	sharing := slices.DeleteFunc(slices.Clone(b.clauses), func(cl *clause) bool { return !sites[cl.site()] })
	b.rewrite(sharing, func(cl *clause) string { return b.waivers[cl] })
}

// takesBranches reports whether a broken clause can get a branch for one variable.
func (b *branchBuilder) takesBranches(cl *clause) bool {
	wholeArray := cl.assignment != nil && slices.ContainsFunc(b.Flat.Assignments, func(other *flat.Assignment) bool {
		return other != cl.assignment && other.Source == cl.assignment.Source && other.Instance == cl.assignment.Instance
	})
	return !wholeArray && b.add.Node().Diff(cl.node).SubsetOf(cl.running)
}

// write puts the branches into the assignments' text, and gives main an assignment
// for each frame that is broken.
func (b *branchBuilder) write() {
	for _, group := range bySite(b.clauses) {
		first := group[0]
		if first.constraint != nil {
			continue
		}
		target := first.variable.Name
		if !first.isFrame() {
			target = first.assignment.Source.Target.String()
		}
		var values []string
		for _, cl := range group {
			for _, br := range b.branches[cl] {
				if value := br.spell(target); !slices.Contains(values, value) {
					values = append(values, value)
				}
			}
		}
		var cases [][2]string
		for _, value := range values {
			cases = append(cases, [2]string{b.share("case", group, func(cl *clause) string {
				var names []string
				for _, br := range b.branches[cl] {
					if br.spell(target) == value {
						names = append(names, br.name)
					}
				}
				return either(names...)
			}), value})
		}
		switch {
		case cases == nil:
		case first.isFrame():
			b.assignments = append(b.assignments, "next("+target+") := "+ternaries(cases)+target+";")
		default:
			b.prepend(first.assignment.Source.Value, cases)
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
func (b *builder) prepend(value *syntax.Expr, cases [][2]string) {
	if value.Bare().Op != syntax.Case {
		b.enclose(value, ternaries(cases), value.Op == syntax.Implies || value.Op == syntax.Iff)
		return
	}
	first := value.Bare().Args[0]
	margin, ownLine := b.margin(first.Start)
	width := strings.Index(b.text()[first.End:], ":") + first.End - first.Start - 1
	if !ownLine || strings.Contains(b.text()[first.Start:first.Start+width+1], "\n") {
		width = 0
	}
	for _, c := range cases {
		line := c[0] + strings.Repeat(" ", max(width-len(c[0]), 0)) + " : " + c[1] + ";"
		if ownLine {
			b.insert(first.Start-len(margin), margin+line+"\n")
		} else {
			b.insert(first.Start, line+" ")
		}
	}
}

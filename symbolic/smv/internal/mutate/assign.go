package mutate

import (
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// missingAssignments proposes an init() or a next() for each variable of the cone
// that has none, and of which no constraint speaks in its stead.
func (p *Proposer) missingAssignments() {
	assigned := p.assigned()
	eachModule(p.model, func(in *flat.Instance) {
		for _, n := range p.namesIn(in) {
			v := n.Term.Variable
			if v == nil || n.Dots > 0 || n.Parameter || v.Kind == syntax.Input || n.Term.Known || !p.inCone(v) {
				continue
			}
			has := assigned[v]
			if !has[syntax.AssignAlways] && !has[syntax.AssignInit] {
				// A variable that is free in every step is meant to be so at the start.
				p.assignments(in, n, syntax.AssignInit, costInit, !has[syntax.AssignNext], nil)
			}
			if !has[syntax.AssignAlways] && !has[syntax.AssignNext] && v.Kind != syntax.Frozen {
				// Only a variable with an initial value may have been meant to have a next one.
				p.assignments(in, n, syntax.AssignNext, costNewNext-2*count(has[syntax.AssignInit]), !has[syntax.AssignInit], []string{n.Text})
			}
		}
	})
}

func count(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// assignments proposes some values for a variable, then its constants, then other names.
// The first constant of a type is most often the one.
func (p *Proposer) assignments(in *flat.Instance, n flat.Name, kind syntax.AssignKind, cost float64, restricts bool, values []string) {
	add := func(value string, cost float64) {
		e := p.assignment(in, n, kind, value, cost)
		e.Restricts = restricts || kind == syntax.AssignNext && value != n.Text
		p.edits = append(p.edits, e)
	}
	if values = append(values, p.valuesOf(n.Term)...); n.Term.Type.Kind == flat.Word {
		values = append(values, zeroWord(n.Term.Type))
	}
	for i, value := range values {
		add(value, cost+choose(1+i))
	}
	if kind == syntax.AssignNext && n.Term.Type.Kind == flat.Boolean {
		add("!"+n.Text, cost+costOpposite)
	}
	name := &syntax.Expr{Op: syntax.Ident, Text: n.Text}
	names := p.replacements(&spot{Expr: name, root: &root{in: in, target: name}, term: n.Term, resolved: true})
	for _, other := range names[:min(len(names), maxNames/4)] {
		add(other.text, cost+costName+other.cost)
	}
}

// inCone reports whether a variable, or its like in another instance, is in the cone.
func (p *Proposer) inCone(v *flat.Variable) bool { return p.cone.declarations[v.Source] }

// assigned says which values of each variable the model speaks of.
func (p *Proposer) assigned() map[*flat.Variable][3]bool {
	assigned := map[*flat.Variable][3]bool{}
	mark := func(v *flat.Variable, kind syntax.AssignKind) {
		has := assigned[v]
		has[kind] = true
		assigned[v] = has
	}
	for _, a := range p.model.Assignments {
		mark(a.Variable, a.Kind)
	}
	var initial, relations, ahead []*flat.Term
	for _, c := range p.model.Constraints {
		switch c.Kind {
		case syntax.Init:
			initial = append(initial, c.Term)
		case syntax.Trans:
			relations = append(relations, c.Term)
		}
	}
	below(relations, func(t *flat.Term) []*flat.Term {
		if t.Op == syntax.Next {
			ahead = append(ahead, t)
		}
		return nil
	})
	for kind, terms := range [...][]*flat.Term{syntax.AssignInit: initial, syntax.AssignNext: ahead} {
		below(terms, func(t *flat.Term) []*flat.Term {
			if t.Variable != nil {
				mark(t.Variable, syntax.AssignKind(kind))
			}
			return nil
		})
	}
	return assigned
}

// assignment returns the edit that adds an assignment: before the variable's next(),
// after its init(), after the module's last assignment, or in a new section.
func (p *Proposer) assignment(in *flat.Instance, n flat.Name, kind syntax.AssignKind, value string, cost float64) edit.Edit {
	line := kind.Of(n.Text) + " := " + value + ";"
	at, text := p.newSection(in.Module, "ASSIGN "+line)
	for _, decl := range in.Module.Decls {
		a, ok := decl.(*syntax.Assign)
		if !ok {
			continue
		}
		own := a.Target.String() == n.Text
		switch {
		case !p.startsLine(a.Start):
			at, text = syntax.Span{Start: a.Start, End: a.Start}, line+" "
		case own && kind == syntax.AssignInit:
			at, text = syntax.Span{Start: a.Start, End: a.Start}, line+"\n"+p.indent(a.Start)
		default:
			at, text = p.newLines(a.End, p.indent(a.Start), line)
		}
		if own {
			break
		}
	}
	declared := n.Term.Variable.Source.Span
	site := edit.Site{Span: edit.Span(declared), In: declaration(in, declared, kind.Of(n.Text))}
	site.In.Names = []string{n.Text, n.Term.Variable.Name}
	return edit.Edit{Edit: replacement(at, text), Kind: edit.AddAssignment, Site: site, Cost: cost}
}

// newSection returns the insertion of lines that start with a keyword, after all of a
// module but its specs.
func (p *Proposer) newSection(m *syntax.Module, lines ...string) (syntax.Span, string) {
	last := m.Decls[0]
	for _, decl := range m.Decls {
		if _, isSpec := decl.(*syntax.Spec); !isSpec {
			last = decl
		}
	}
	keyword := p.tokens[p.from(m.Decls[0].Extent().Start)-1]
	return p.newLines(last.Extent().End, p.indent(keyword.Start), lines...)
}

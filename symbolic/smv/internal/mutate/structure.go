package mutate

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// restructure proposes to drop an operand of & or |, and to delete or move a branch.
func (p *Proposer) restructure(s *spot) {
	switch s.Op {
	case syntax.And, syntax.Or:
		kind := map[syntax.Op]edit.Kind{syntax.And: edit.DropConjunct, syntax.Or: edit.DropDisjunct}[s.Op]
		for i, arg := range s.Args {
			at := p.operand(s, i)
			e := p.propose(s, kind, costDrop, at, p.comments(at))
			e.Site.Span = edit.Span(arg.Span)
		}
	case syntax.Case:
		branches := p.branches(s.Expr)
		for i, b := range branches {
			if i < len(branches)-1 {
				at := p.withBlanks(b)
				e := p.propose(s, edit.DeleteBranch, costDelete, at, p.comments(at))
				e.Site.Span = edit.Span(b)
			}
			p.moves(s, branches, i)
		}
	}
}

// branches returns the span of each branch of a case, with its semicolon.
func (p *Proposer) branches(e *syntax.Expr) []syntax.Span {
	var spans []syntax.Span
	for i := 0; i < len(e.Args); i += 2 {
		spans = append(spans, syntax.Span{Start: e.Args[i].Start, End: p.after(e.Args[i+1]).End})
	}
	return spans
}

// moves proposes to put the i-th branch elsewhere. In a long case it goes only near,
// or to an end.
func (p *Proposer) moves(s *spot, branches []syntax.Span, i int) {
	const near = 3
	last := len(branches) - 1
	if s.Args[2*last].Op == syntax.True {
		last--
	}
	for j := 0; j <= last && i <= last; j++ {
		// To go down by one is for the next branch to go up.
		if j == i || j == i+1 || max(i-j, j-i) > near && j != 0 && j != last {
			continue
		}
		spans := p.withComments(branches[min(i, j) : max(i, j)+1])
		shift := 1
		if j < i {
			shift = len(spans) - 1
		}
		var moved strings.Builder
		for k, b := range spans {
			if k > 0 {
				moved.WriteString(p.all[spans[k-1].End:b.Start])
			}
			moved.WriteString(p.at(spans[(k+shift)%len(spans)]))
		}
		at := syntax.Span{Start: spans[0].Start, End: spans[len(spans)-1].End}
		e := p.propose(s, edit.MoveBranch, costMove+choose(max(i-j, j-i)), at, moved.String())
		e.Site.Span = edit.Span(branches[i])
	}
}

// withComments gives branches the comments behind them, if each ends its line.
func (p *Proposer) withComments(branches []syntax.Span) []syntax.Span {
	spans := slices.Clone(branches)
	for i, b := range branches {
		end, clear := p.lineEnd(b.End)
		if !clear {
			return branches
		}
		spans[i].End = end
	}
	return spans
}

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
			has, values := assigned[v], p.valuesOf(n.Term)
			if v.Domain.Type.Kind == flat.Word {
				values = []string{syntax.WordValue{Bits: zero, Width: v.Domain.Type.Width, Signed: v.Domain.Type.Signed}.String()}
			}
			for i, value := range values {
				// The first value of a type is most often the initial one.
				if e := p.assignment(in, n, syntax.AssignInit, value, costInit+choose(1+i)); !has[syntax.AssignAlways] && !has[syntax.AssignInit] {
					e.Restricts = !has[syntax.AssignNext]
					p.edits = append(p.edits, e)
				}
			}
			for i, value := range append([]string{n.Text}, values...) {
				if e := p.assignment(in, n, syntax.AssignNext, value, costNewNext+choose(1+i)); !has[syntax.AssignAlways] && !has[syntax.AssignNext] {
					e.Restricts = true
					p.edits = append(p.edits, e)
				}
			}
		}
	})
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

// eachModule visits the first instance of each module.
func eachModule(model *flat.Model, visit func(*flat.Instance)) {
	seen := map[*syntax.Module]bool{}
	for _, in := range model.Instances {
		if !seen[in.Module] && len(in.Module.Decls) > 0 {
			seen[in.Module] = true
			visit(in)
		}
	}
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

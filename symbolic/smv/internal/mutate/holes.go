package mutate

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Holes lists the places where a new condition could go.
func (p *Proposer) Holes() []edit.Hole {
	var holes []edit.Hole
	groups := 0
	for _, r := range p.roots {
		r.walk(func(s *spot) {
			if s.Op == syntax.Paren || p.termAt(s) == nil {
				return
			}
			if p.isCondition(s) && !s.isCase() {
				holes = append(holes, p.aroundCondition(s)...)
			}
			if s.Op != syntax.Case && (s.parent != nil || r.target == nil || p.isCondition(s)) {
				return
			}
			values := p.branchValues(s)
			for _, value := range values {
				groups++
				holes = append(holes, p.newBranches(s, value, groups, choose(len(values)))...)
			}
		})
	}
	p.encoder.Forget()
	return holes
}

// hole returns one whose edits replace a span by what write makes of the condition.
func (p *Proposer) hole(s *spot, kind edit.Kind, cost float64, at syntax.Span, write func(edit.Condition) string) edit.Hole {
	site := p.site(s)
	cost += p.amongSiblings(s, edit.Edit{Edit: replacement(s.Span, p.at(s.Span))})
	return edit.Hole{Site: site, Scope: p.scope(s.root, s.root.relation && !s.isTest()), Cost: cost, Fill: func(c edit.Condition) edit.Edit {
		return p.edit(site, kind, cost+c.Cost(), at, write(c))
	}}
}

// spell writes a condition as an operand of an operator.
func spell(c edit.Condition, inside syntax.Op) string {
	if len(c.Literals) == 0 {
		return map[bool]string{false: "TRUE", true: "FALSE"}[c.Any]
	}
	texts := make([]string, len(c.Literals))
	for i, l := range c.Literals {
		texts[i] = l.Text
	}
	if c.Any {
		return bracket(strings.Join(texts, " | "), len(texts) > 1 && inside == syntax.And)
	}
	return bracket(strings.Join(texts, " & "), len(texts) > 1 && inside == syntax.Or)
}

// aroundCondition returns the holes for a conjunct or a disjunct after a condition,
// and for another condition in its place.
func (p *Proposer) aroundCondition(s *spot) (holes []edit.Hole) {
	constant := s.Op == syntax.True || s.Op == syntax.False
	whole := s.isGuard() || s.under(syntax.Implies) || s.isResult() && !s.under(syntax.Set, syntax.Union)
	operand := s.under(syntax.And, syntax.Or)
	if constant || !whole && !operand {
		return nil
	}
	absorbs := func(disjunction bool) func(*edit.Literal) bool {
		var present *edit.Literal
		return func(l *edit.Literal) bool {
			if present == nil {
				present = &edit.Literal{Holds: p.meanings(s.root.instances[:1], true, s.String())}
			}
			return present.Holds != nil && l.Redundant(present, disjunction)
		}
	}
	// Where the operators around s bind more tightly, what is added needs brackets.
	written, bare := p.at(s.Span), s.outer() == s
	if !s.under(syntax.And) && (whole || s.Op == syntax.And || s.under(syntax.Or)) {
		holes = append(holes, p.hole(s, edit.AddConjunct, costConjunct, s.Span, func(c edit.Condition) string {
			return bracket(written, looserThanAnd(s.Expr)) + " & " + spell(c, syntax.And)
		}))
		holes[len(holes)-1].Absorbs = absorbs(false)
	}
	if !s.under(syntax.Or) {
		holes = append(holes, p.hole(s, edit.AddDisjunct, costDisjunct, s.Span, func(c edit.Condition) string {
			return bracket(bracket(written, looserThanOr(s.Expr))+" | "+spell(c, syntax.Or), operand && bare)
		}))
		holes[len(holes)-1].Absorbs = absorbs(true)
	}
	if (s.isGuard() || !s.Op.Connective() || s.Op == syntax.Not) && p.comments(s.Span) == "" {
		inside := syntax.Paren
		if operand && bare {
			inside = s.parent.Op
		}
		// The more is thrown away, the less likely the author meant something else.
		cost := costReplace + choose(p.from(s.End)-p.from(s.Start))
		holes = append(holes, p.hole(s, edit.ReplaceCondition, cost, s.Span, func(c edit.Condition) string { return spell(c, inside) }))
	}
	return holes
}

// branchValues lists what a new branch of an expression might give.
func (p *Proposer) branchValues(s *spot) (values []string) {
	const most = 16
	for i := 1; s.Op == syntax.Case && i < len(s.Args); i += 2 {
		if s.Args[i].Bare().Op != syntax.Case {
			values = union(values, []string{p.oneLine(s.Args[i])})
		}
	}
	if s.root.target != nil && s.root.ahead && s.isResult() {
		values = union([]string{p.at(s.root.target.Span)}, values)
	}
	constants := p.values(s)
	if t := p.termAt(s); t.Type.Kind == flat.Word {
		constants = []string{zeroWord(t.Type)}
	}
	values = union(values[:min(len(values), most)], constants)
	return values[:min(len(values), 2*most)]
}

// newBranches returns the holes for a branch with a value, from the last place to the first.
func (p *Proposer) newBranches(s *spot, value string, group int, cost float64) (holes []edit.Hole) {
	if s.Op != syntax.Case {
		return []edit.Hole{p.hole(s, edit.InsertBranch, costFirstCase+cost, s.Span, func(c edit.Condition) string {
			return "case " + spell(c, syntax.Paren) + " : " + value + "; TRUE : " + p.at(s.Span) + "; esac"
		})}
	}
	for i, b := range slices.Backward(p.branches(s.Expr)) {
		at, write := p.branchBefore(s.Expr, i, b)
		h := p.hole(s, edit.InsertBranch, costBranch+cost, at, func(c edit.Condition) string { return write(spell(c, syntax.Paren), value) })
		h.Group = group
		holes = append(holes, h)
	}
	return holes
}

// branchBefore returns where a branch goes that is to precede the i-th of a case, which
// spans b, and how it is written there to look like its neighbours.
func (p *Proposer) branchBefore(e *syntax.Expr, i int, b syntax.Span) (syntax.Span, func(guard, value string) string) {
	guard, colon := e.Args[2*i], p.after(e.Args[2*i])
	gap := func(from, to int) string {
		if blanks := p.all[from:to]; strings.Trim(blanks, " \t") == "" {
			return blanks
		}
		return " "
	}
	before, behind := gap(guard.End, colon.Start), gap(colon.End, e.Args[2*i+1].Start)
	spellBranch := func(condition, value string) string {
		padding := before
		if len(before) > 1 || before == "\t" { // the colons are aligned
			padding = strings.Repeat(" ", max(1, width(p.all[b.Start:colon.Start])-width(condition)))
		}
		return condition + padding + ":" + behind + value + ";"
	}
	previous := p.tokens[p.from(b.Start)-1]
	if end, alone := p.lineEnd(previous.End); alone && p.startsLine(b.Start) {
		return syntax.Span{Start: end, End: end}, func(c, v string) string { return "\n" + p.indent(b.Start) + spellBranch(c, v) }
	}
	return syntax.Span{Start: b.Start, End: b.Start}, func(c, v string) string { return spellBranch(c, v) + " " }
}

// width is that of the last line of a text, with a tab stop at every eighth column.
func width(text string) (n int) {
	for _, c := range text[strings.LastIndexByte(text, '\n')+1:] {
		if n++; c == '\t' {
			n += (8 - n%8) % 8
		}
	}
	return n
}

package mutate

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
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

// withComments gives branches their comments, if each ends its line.
func (p *Proposer) withComments(branches []syntax.Span) []syntax.Span {
	spans := slices.Clone(branches)
	for i, b := range branches {
		end, alone := p.lineEnd(b.End)
		if !alone {
			return branches
		}
		spans[i].End = end
		// The lines of comment above a branch are its own too.
		if above, _ := p.lineEnd(p.tokens[p.from(b.Start)-1].End); above < b.Start {
			spans[i].Start = b.Start - len(strings.TrimLeft(p.all[above:b.Start], " \t\n"))
		}
	}
	return spans
}

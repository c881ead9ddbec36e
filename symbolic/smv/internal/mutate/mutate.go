// Package mutate proposes edits to the text of an SMV model. Each has a cost,
// which is minus the logarithm of its odds: the odds of the slip that it would
// undo, times those of the new text, going by the rest of the file.
package mutate

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Proposer proposes edits to one model.
type Proposer struct {
	*text
	model    *flat.Model
	encoder  *encode.Encoder
	cone     *cone
	likeness *likeness
	reads    reads
	roots    []*root

	names     map[*flat.Instance][]flat.Name
	arguments map[argument]map[string]int
	scopes    map[scopeKey]*edit.Scope
	edits     []edit.Edit
}

// New returns the proposer of the edits that can matter to some of the specs, or
// to anything at all if there are none.
func New(model *flat.Model, encoder *encode.Encoder, all, failing []*flat.Spec) *Proposer {
	p := &Proposer{
		text: newText(model.Program.File.Text), model: model, encoder: encoder,
		cone: newCone(model, all, failing), reads: newReads(model),
		names: map[*flat.Instance][]flat.Name{}, scopes: map[scopeKey]*edit.Scope{},
		arguments: map[argument]map[string]int{},
	}
	p.likeness = newLikeness(p.tokens)
	p.findRoots()
	return p
}

// Edits lists the small edits and the new fairness constraints, the cheapest first.
func (p *Proposer) Edits() []edit.Edit {
	p.edits = nil
	for _, r := range p.roots {
		r.walk(func(s *spot) {
			p.slips(s)
			p.restructure(s)
		})
		p.swapArguments(r)
	}
	p.missingAssignments()
	p.assumptions()
	slices.SortStableFunc(p.edits, func(a, b edit.Edit) int { return cmp.Compare(a.Cost, b.Cost) })
	seen := map[source.Edit]bool{}
	return slices.DeleteFunc(p.edits, func(e edit.Edit) bool {
		repeated := seen[e.Edit]
		seen[e.Edit] = true
		return repeated
	})
}

// propose adds the edit that replaces a span at a spot, and returns it.
func (p *Proposer) propose(s *spot, kind edit.Kind, cost float64, at syntax.Span, text string) *edit.Edit {
	e := p.edit(p.site(s), kind, cost, at, text)
	e.Probe, e.Cost = p.probe(s), e.Cost+p.amongSiblings(s, e)+p.againstHolding(s, e)
	p.edits = append(p.edits, e)
	return &p.edits[len(p.edits)-1]
}

func (p *Proposer) edit(site edit.Site, kind edit.Kind, cost float64, at syntax.Span, text string) edit.Edit {
	change := replacement(at, p.apart(at, text))
	if site.In.OnlySpecsRead {
		cost += costOfSpec
	}
	likeness := p.likeness.cost(p.text, change)
	if kind == edit.InsertBranch || kind == edit.AddConjunct || kind == edit.AddDisjunct {
		likeness /= 3 // the cost of its literals has said most of this
	}
	return edit.Edit{Edit: change, Kind: kind, Site: site, Cost: cost + likeness}
}

func replacement(at syntax.Span, text string) source.Edit {
	return source.Edit{Start: at.Start, End: at.End, Text: text}
}

// site returns the condition or the value of which a spot is a part.
func (p *Proposer) site(s *spot) edit.Site {
	for s.parent != nil && !p.isCondition(s) && !s.parent.isCase() {
		s = s.parent
	}
	return edit.Site{Span: edit.Span(s.Span), In: s.root.Declaration}
}

// probe returns the edit that negates the smallest condition around a spot.
func (p *Proposer) probe(s *spot) *edit.Edit {
	for s != nil && !p.isCondition(s) {
		s = s.parent
	}
	if s == nil || s.root.arguments != nil { // an argument may be assigned, and its negation not
		return nil
	}
	if s.probe == nil {
		s.probe = &edit.Edit{Edit: replacement(s.Span, "!("+p.at(s.Span)+")"), Site: p.site(s)}
	}
	return s.probe
}

package mutate

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// assumptions proposes fairness constraints: that processes run, and that a choice
// which the model leaves open is not made one way for ever.
func (p *Proposer) assumptions() {
	choosers := p.choosers()
	eachModule(p.model, func(in *flat.Instance) {
		assume := func(cost float64, about syntax.Span, name string, conditions ...string) {
			lines := make([]string, len(conditions))
			for i, condition := range conditions {
				lines[i] = "FAIRNESS " + condition
			}
			at, text := p.newSection(in.Module, lines...)
			site := edit.Site{Span: edit.Span(about), In: declaration(in, about, "FAIRNESS")}
			site.In.Names = []string{name}
			p.edits = append(p.edits, edit.Edit{Edit: replacement(at, text), Kind: edit.AddFairness, Site: site, Cost: cost})
		}
		heading := syntax.Span{Start: in.Module.Start, End: in.Module.Name.End}
		if in.Running != nil {
			assume(costRunning, heading, "running", "running")
		}
		if all := p.everyProcessRuns(in); all != nil {
			assume(costRunning+1, heading, "running", all...)
		}
		for _, n := range p.namesIn(in) {
			v := n.Term.Variable
			if v != nil && v.Source != nil && n.Dots == 0 && choosers[v] && p.inCone(v) {
				p.aboutChoice(in, n, func(cost float64, conditions ...string) { assume(cost, v.Source.Span, n.Text, conditions...) })
			}
		}
	})
}

// aboutChoice offers the assumptions that an instance can make of a variable. Of one
// that is not its own, it may only assume that it moves on.
func (p *Proposer) aboutChoice(in *flat.Instance, n flat.Name, assume func(cost float64, conditions ...string)) {
	var each []string
	v, values := n.Term.Variable, p.valuesOf(n.Term)
	cost := costFairness + choose(len(values))
	for _, value := range values {
		is, isNot := n.Text+" = "+value, n.Text+" != "+value
		switch {
		case v.Domain.Type.Kind == flat.Boolean:
			is = map[string]string{"FALSE": "!", "TRUE": ""}[value] + n.Text
		case p.mayStay(in, v, value):
			assume(costLeaving, isNot)
		case len(values) > 2 && !n.Parameter: // the weaker assumption comes first
			assume(cost-1, isNot)
		}
		if !n.Parameter {
			assume(cost-0.5, is)
			each = append(each, is)
		}
	}
	if len(each) > 1 {
		assume(cost, each...)
	}
}

// everyProcessRuns lists, for main, that each process runs, if they are of several modules.
func (p *Proposer) everyProcessRuns(in *flat.Instance) (conditions []string) {
	if in.Parent != nil || len(p.model.Processes) < 2 {
		return nil
	}
	processes := p.model.Processes[1:]
	if !slices.ContainsFunc(processes, func(q *flat.Instance) bool { return q.Module != processes[0].Module }) {
		return nil
	}
	for _, q := range processes {
		conditions = append(conditions, q.Qualify("running"))
	}
	return conditions
}

// choosers returns the variables whose next value the model may leave open.
func (p *Proposer) choosers() map[*flat.Variable]bool {
	choosers := map[*flat.Variable]bool{}
	for _, v := range p.model.Variables {
		choosers[v] = v.Kind != syntax.Frozen
	}
	for _, open := range []bool{false, true} {
		for _, a := range p.model.Assignments {
			if a.Kind != syntax.AssignInit && a.Value.Type.Set == open {
				choosers[a.Variable] = open
			}
		}
	}
	return choosers
}

// mayStay reports whether an instance has a branch that tests a variable for a value, and
// offers it that value again among others.
func (p *Proposer) mayStay(in *flat.Instance, v *flat.Variable, value string) (stays bool) {
	is := func(t *flat.Term) bool { return t.Op == flat.Literal && t.Value.String() == value }
	tests := func(t *flat.Term) bool { return t.Op == syntax.Equal && t.Args[0] == v.Term && is(t.Args[1]) }
	offers := func(t *flat.Term) bool { return t == v.Term || is(t) }
	for _, a := range p.model.Assignments {
		if a.Variable != v || a.Instance != in {
			continue
		}
		below([]*flat.Term{a.Value}, func(t *flat.Term) []*flat.Term {
			for i := 0; t.Op == syntax.Case && i < len(t.Args); i += 2 {
				stays = stays || t.Args[i+1].Type.Set && slices.ContainsFunc(t.Args[i].Operands(syntax.And), tests) &&
					slices.ContainsFunc(t.Args[i+1].Operands(syntax.Union), offers)
			}
			return nil
		})
	}
	return stays
}

package text

import (
	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// screenful is the most items of one list that the story of a repair shows.
const screenful = 8

// Repair tells the story: what failed, what changed, what it costs, and what
// holds now.
func (p *Printer) Repair(r *view.Repair) {
	p.line(span{bold, r.Model}, plain.of(": %s", r.Size()))
	p.assumptions(r.Stated())
	p.failures(r)
	p.line()
	if abstraction := r.Abstraction(); abstraction != "" {
		p.paragraph(0, abstraction)
	}
	switch r.Status {
	case amr.Holds:
		p.line(span{green, r.Headline() + "."})
		p.verdicts(r)
	case amr.Repaired:
		p.line(span{bold, r.Headline() + ":"})
		p.edits(r)
		if figures := r.Figures(); figures != nil {
			p.line()
			p.figures(2, figures)
		}
		p.losses(r)
		p.line()
		p.verdicts(r)
		p.alternatives(r)
	default:
		p.refusal(r)
	}
	p.destination(r.Written, r.Status, "-o FILE writes the repaired model, and --diff shows the patch")
	if r.Editable && r.Status != amr.Holds {
		p.line(faint.of("To correct the faulty line itself, try amr-bdd fix."))
	}
}

func (p *Printer) assumptions(list []view.Assumption) {
	for _, a := range list {
		p.flow([]span{faint.of("  %-9s ", a.Flag)}, plain.words(a.Meaning))
	}
}

func (p *Printer) failures(r *view.Repair) {
	var list specList
	var failed []view.RepairedSpec
	for _, s := range r.Specs {
		if s.Failed() {
			s.Holds = s.Held
			list.fit(s.Spec)
			failed = append(failed, s)
		}
	}
	if len(failed) > 0 {
		p.line()
	}
	each(p, failed, "specs", func(s view.RepairedSpec) {
		p.spec(list, s.Spec, "")
		p.trace(list.indent(), "counterexample", s.Counterexample, brief, r.Touched(s.Number)...)
	})
}

// each shows a screenful of items, and counts the rest.
func each[T any](p *Printer, items []T, what string, show func(T)) {
	for i, item := range items {
		if i == screenful && len(items) > screenful+1 {
			p.line(faint.of("  ... %d more %s (--json has all)", len(items)-i, what))
			return
		}
		show(item)
	}
}

var signs = map[symbolic.RuleKind]span{
	symbolic.AddRule: {green, "+ "}, symbolic.RemoveRule: {red, "- "},
	symbolic.RelabelRule: {yellow, "~ "}, symbolic.StateRule: {cyan, "* "},
}

// longestRule is three lines of text.
const longestRule = 280

func (p *Printer) rule(indent int, rule view.Rule) {
	text := rule.Text
	if len(text) > longestRule {
		text = english.Abridge(text, longestRule) + " (--json has all)"
	}
	p.flow([]span{spaces(indent), signs[rule.Kind]}, plain.words(text))
}

func (p *Printer) edits(r *view.Repair) {
	each(p, r.Rules, "rules", func(rule view.Rule) {
		if p.rule(2, rule); r.Effect(rule) != "" {
			p.flow([]span{spaces(4)}, faint.words(r.Effect(rule)))
		}
	})
	var operations []string
	for _, op := range r.Operations {
		operations = append(operations, op.String())
	}
	head := faint.of("  as operations: ")
	for _, op := range clip(operations, screenful/2) {
		p.flow([]span{head}, faint.words(op))
		head = spaces(width(head.text))
	}
}

func (p *Printer) losses(r *view.Repair) {
	if len(r.LostValues) > 0 {
		p.flow([]span{yellow.of("  no longer reachable: ")}, plain.list("", clip(r.LostValues, screenful), ""))
	}
	for _, note := range r.Notes {
		p.flow([]span{faint.of("  note: ")}, plain.words(note))
	}
}

func (p *Printer) verdicts(r *view.Repair) {
	var list specList
	for _, s := range r.Specs {
		list.fit(s.Spec)
	}
	for _, s := range r.Specs {
		if role := s.Role(); role != "" && (r.Status == amr.Repaired || s.Vacuous) {
			p.spec(list, s.Spec, "  ("+role+")")
		} else {
			p.spec(list, s.Spec, "")
		}
	}
}

func (p *Printer) alternatives(r *view.Repair) {
	if len(r.Alternatives) < 2 {
		return
	}
	p.line()
	p.line(bold.of("Alternatives"), plain.of(", cheapest first (--pick K takes another):"))
	for i, a := range r.Alternatives {
		picked := ""
		if a.Picked {
			picked = "  (picked)"
		}
		p.line(plain.of("  %d  %s", i+1, a.Cost()), span{green, picked})
		each(p, a.Rules, "rules", func(rule view.Rule) { p.rule(5, rule) })
	}
}

func (p *Printer) refusal(r *view.Repair) {
	p.line(span{red, r.Headline() + ":"})
	p.paragraph(2, r.Reason)
	p.trace(2, "how the environment forces the failure", r.Attack, full)
	if r.Hint != "" {
		p.flow([]span{faint.of("  hint: ")}, plain.words(r.Hint))
	}
}

// destination says where a changed model went, or else how to have it written.
func (p *Printer) destination(w view.Written, status amr.Status, how string) {
	switch {
	case w.Output == "-":
	case w.Output != "":
		p.line()
		p.line(plain.of("Wrote %s.", w.Output))
	case status == amr.Repaired && w.Diff == "":
		p.line()
		p.line(faint.of("No file was written: %s.", how))
	}
}

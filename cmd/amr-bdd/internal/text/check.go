package text

import (
	"strconv"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

// Check writes the verdicts, each with its trace.
func (p *Printer) Check(c *view.Check) {
	p.line(span{bold, c.Model}, plain.of(": %s", c.Size()))
	var list specList
	for _, v := range c.Specs {
		list.fit(v.Spec)
	}
	gap := true
	for _, v := range c.Specs {
		if gap {
			p.line()
		}
		p.spec(list, v.Spec, "")
		for _, remark := range c.Remarks(v) {
			p.paragraph(list.indent(), remark)
		}
		p.trace(list.indent(), "counterexample", v.Counterexample, full)
		p.trace(list.indent(), "witness", v.Witness, full)
		gap = v.Counterexample != nil || v.Witness != nil
	}
	if c.Error == nil {
		p.line()
		p.paragraph(0, c.Summary())
	}
}

// Deadlock writes the way into a deadlock, if there is one, under its warning.
func (p *Printer) Deadlock(t *view.Trace) { p.trace(2, "the nearest deadlock", t, full) }

// A specList has the widths of the columns before the formulas.
type specList struct{ number, outcome int }

func (l *specList) fit(s view.Spec) {
	l.number, l.outcome = max(l.number, len(strconv.Itoa(s.Number))), max(l.outcome, len(s.Outcome()))
}

func (l specList) indent() int { return l.number + 4 }

// spec writes a formula on one line, so that it can be copied.
func (p *Printer) spec(l specList, s view.Spec, note string) {
	outcome := green.of("%-*s", l.outcome, s.Outcome())
	if s.Fails() {
		outcome = red.of("%-*s", l.outcome, "FAILS")
	} else if s.Holds == nil {
		outcome.style = faint
	} else if s.Vacuous {
		outcome.style = yellow
	}
	p.line(plain.of("  %*d  ", l.number, s.Number), outcome, plain.of("  %s", s.Title()), span{faint, note})
}

// Distance writes both distances, each with the edits that make it up.
func (p *Printer) Distance(d *view.Distance) {
	p.figures(0, []view.Figure{
		{Name: "distance", Value: d.Distance.String(), Note: d.Edits.String()},
		{Name: "reachable distance", Value: d.ReachableDistance.String(), Note: d.ReachableEdits.String()},
	})
}

func (p *Printer) figures(indent int, figures []view.Figure) {
	name, value := 0, 0
	for _, f := range figures {
		name, value = max(name, width(f.Name)), max(value, width(f.Value))
	}
	for _, f := range figures {
		p.flow([]span{spaces(indent), plain.of("%-*s  ", name, f.Name), bold.of("%-*s", value, f.Value), spaces(2)}, plain.words(f.Note))
	}
}

package text

import (
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

// Fix says which specs fail, and shows the lines that mend them.
func (p *Printer) Fix(f *view.Fix) {
	p.line(span{bold, f.Model}, plain.of(": %s", f.Before()))
	if len(f.Hidden) > 0 {
		p.flow([]span{faint.of("  hidden: ")}, plain.list("", clip(f.Hidden, screenful), ""))
	}
	p.assumptions(f.Stated())
	p.failing(f)
	picked := f.Picked()
	if headline := f.Headline(); picked == nil && headline != "" {
		p.line()
		p.line(span{red, headline + ":"})
		p.paragraph(2, f.Reason)
	} else if headline != "" {
		p.line()
		p.paragraph(0, headline+":")
	}
	if picked != nil {
		p.line()
		p.hunks(f, picked, "")
		p.paragraph(2, strings.Join(append(slices.Clone(picked.Notes), f.After()), " "))
		p.lossesOf(picked)
	}
	p.tradeOff(f)
	p.otherFixes(f)
	if picked == nil || picked.Method == fix.Patch {
		p.suspects(f)
	}
	p.destination(f.Written, f.Status, "-w corrects the model, and -o FILE a copy")
}

func (p *Printer) failing(f *view.Fix) {
	var list specList
	var failed []view.RepairedSpec
	for _, s := range f.Specs {
		if s.Failed() {
			s.Holds, s.Vacuous = s.Held, false
			list.fit(s.Spec)
			failed = append(failed, s)
		}
	}
	each(p, failed, "specs", func(s view.RepairedSpec) {
		p.spec(list, s.Spec, "")
		if t := s.Counterexample; t != nil && (t.LinesInText || f.Picked() == nil) {
			p.trace(list.indent(), "counterexample", t, detail{brief.steps, 40})
		}
	})
}

var diffStyles = map[string]style{"-": red, "+": green, " ": faint}

// hunks shows each place as a compiler would name it, and then as a diff would.
func (p *Printer) hunks(f *view.Fix, o *view.Option, label string) {
	for _, h := range o.Hunks {
		place := fmt.Sprintf("%s:%d:", f.Model, h.Line)
		if h.In != "" {
			place += " in " + h.In
		}
		p.line(span{bold, label + place})
		label = ""
		for _, line := range h.Lines {
			p.line(span{diffStyles[line.Sign], line.Sign + line.Text})
		}
	}
}

func (p *Printer) otherFixes(f *view.Fix) {
	for _, o := range f.Others() {
		p.line()
		p.hunks(f, o, fmt.Sprintf("Or --pick %d, ", o.Number))
		p.remarks(o)
		if o.Run != nil {
			p.trace(2, o.RunTitle(), o.Run, brief)
			p.flow([]span{faint.of("  ruled out by: ")}, plain.words("SPEC "+o.RuledOutBy))
		}
	}
}

func (p *Printer) remarks(o *view.Option) {
	if len(o.Notes) > 0 {
		p.paragraph(2, strings.Join(o.Notes, " "))
	}
	p.lossesOf(o)
}

func (p *Printer) lossesOf(o *view.Option) {
	for _, warning := range o.Warnings {
		p.flow([]span{yellow.of("  but: ")}, plain.words(warning))
	}
}

func (p *Printer) tradeOff(f *view.Fix) {
	if f.TradeOff == nil {
		return
	}
	p.line()
	p.paragraph(0, "This edit mends what fails, but it breaks the specs under it. Perhaps they held only because of the fault.")
	p.hunks(f, f.TradeOff, "")
	var list specList
	broken := f.InTheWay()
	for i := range broken {
		broken[i].Holds, broken[i].Vacuous = new(false), false
		list.fit(broken[i])
	}
	each(p, broken, "specs", func(s view.Spec) { p.spec(list, s, "") })
	p.remarks(f.TradeOff)
	p.line(faint.of("  To take it, name the specs that must hold with --only, and add --no-keep."))
}

func (p *Printer) suspects(f *view.Fix) {
	if len(f.Suspects) == 0 {
		return
	}
	p.line()
	p.line(bold.of("Suspects"), plain.of(", where a change stops a counterexample:"))
	for _, s := range f.Suspects {
		p.line(plain.of("  %s:%d:%d: ", f.Model, s.Line, s.Column), span{yellow, strings.Join(clip(strings.Fields(s.Text), 12), " ")}, faint.of("  in %s", s.In))
	}
}

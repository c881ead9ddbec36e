package fix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// describe says what a fix does, and what it loses.
func (r *run) describe(f *found) *Fix {
	file, k, specs := r.text.File(), f.model.Kripke(), r.specsOf(f.model)
	fix := &Fix{Method: Assumption, Text: f.model.Source(), Kripke: k}
	for _, e := range f.edits {
		line, column := file.Position(e.Start)
		fix.Edits = append(fix.Edits, Edit{line, column, file.Text[e.Start:e.End], e.Text, string(e.Kind), title(e.Site.In)})
		if e.Kind != edit.AddFairness {
			fix.Method = Source
		}
	}
	for i, spec := range specs {
		holds := !spec.Skipped() && k.Holds(spec)
		fix.Holds, fix.Vacuous = append(fix.Holds, holds), append(fix.Vacuous, holds && k.Vacuous(spec))
		if holds && r.makesVacuous(k, specs, i) {
			fix.Warnings = append(fix.Warnings, spec.Text+" now holds only because its premise cannot happen")
		}
	}
	fix.Notes, fix.Warnings = r.notes(f), append(fix.Warnings, r.losses(f)...)
	return fix
}

func title(d *edit.Declaration) string {
	if d.Module == "" {
		return d.Title
	}
	return d.Title + " of module " + d.Module
}

func (r *run) notes(f *found) (notes []string) {
	k := f.model.Kripke()
	for _, e := range f.edits {
		dead := slices.ContainsFunc(r.usage.DeadBranches, func(s edit.Span) bool {
			return s.Covers(e.Site.Span) || e.Site.Start == s.Start
		})
		switch {
		case dead && e.Kind != edit.InsertBranch:
			notes = append(notes, "This branch never fired.")
		case e.Kind == edit.AddFairness:
			notes = append(notes, "The FAIRNESS is an assumption: it changes no step, but the runs that break it no longer count.")
		}
	}
	if k.Initial() != r.p.M.Initial() {
		notes = append(notes, "The initial states change.")
	}
	if r.relabels(k) {
		notes = append(notes, "This changes the meaning of a name that a spec reads.")
	}
	return slices.Compact(notes)
}

func (r *run) losses(f *found) (losses []string) {
	var lines []int
	for _, span := range f.branches {
		line, _ := r.text.File().Position(span.Start)
		lines = append(lines, line)
	}
	if slices.Sort(lines); len(lines) == 1 {
		losses = append(losses, "a branch on "+english.Lines(lines)+" can no longer fire")
	} else if len(lines) > 1 {
		losses = append(losses, "branches on "+english.Lines(lines)+" can no longer fire")
	}
	if f.values != nil {
		losses = append(losses, english.Some(f.values, 4)+" can no longer happen")
	}
	if f.bends {
		losses = append(losses, "only specs read what is edited, so that changes what they say and not what the model does")
	}
	if f.restricts() {
		losses = append(losses, "the model has less to choose from than it had")
	}
	if k := f.model.Kripke(); !k.Blocked().IsEmpty() {
		losses = append(losses, "a deadlock is still reachable")
	} else if r.addsUnfairStates(k) {
		losses = append(losses, "some of the states that are now reachable have no fair path")
	}
	for _, kind := range []symbolic.SpecKind{symbolic.LTL, symbolic.PSL} {
		if slices.ContainsFunc(r.Specs, func(s amr.SpecResult) bool { return s.Kind == kind && s.Skipped() }) {
			losses = append(losses, fmt.Sprintf("the %s specs are unchecked, and the fix may break them", strings.ToUpper(string(kind))))
		}
	}
	return losses
}

// describePatch presents a repair as a fix, with an edit for each run of changed lines.
func (r *run) describePatch(repair *amr.Fix) *Fix {
	fix := &Fix{
		Method: Patch, Text: repair.Text, Kripke: repair.Kripke, Holds: repair.Holds, Vacuous: repair.Vacuous,
		Warnings: repair.Warnings,
		Figures:  &Figures{repair.Distance, repair.ReachableDistance, repair.States, repair.Transitions, repair.KeptStates, repair.KeptTransitions},
	}
	for _, note := range repair.Notes {
		fix.Notes = append(fix.Notes, "Note: "+note+".")
	}
	// Both have been read, so both decode.
	before, _ := source.Decode("", r.Model.Source())
	after, _ := source.Decode("", repair.Text)
	for _, e := range udiff.Lines(before.Text, after.Text) {
		line, column := before.Position(e.Start)
		fix.Edits = append(fix.Edits, Edit{Line: line, Column: column, Old: before.Text[e.Start:e.End], New: e.New, Kind: string(Patch)})
	}
	return fix
}

// suspects lists the sites of the fixes, then those of the edits that come nearest.
func (r *run) suspects(ranked []*found) (list []Suspect) {
	const most = 8
	var sites []edit.Site
	for _, f := range slices.Concat(ranked, r.found) {
		for _, e := range f.edits {
			if f.score() <= ranked[0].score()+hopeless {
				sites = append(sites, e.Site)
			}
		}
	}
	if len(r.found) == 0 {
		for _, l := range r.leads {
			sites = append(sites, l.Site)
		}
	}
	var listed []edit.Span
	for _, site := range sites {
		nested := func(s edit.Span) bool { return s.Covers(site.Span) || site.Covers(s) }
		if len(list) < most && !slices.ContainsFunc(listed, nested) {
			line, column := r.text.File().Position(site.Start)
			listed = append(listed, site.Span)
			list = append(list, Suspect{line, column, r.text.File().Text[site.Start:site.End], title(site.In)})
		}
	}
	return list
}

package fix

import (
	"context"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/corpus"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// BenchmarkTogether seeds the likeliest slip that breaks a spec into a real model, and then
// decides its first 1,500 candidates twice: as the search does, and each by itself. Either
// way a candidate is given up after the same work.
func BenchmarkTogether(b *testing.B) {
	for _, name := range []string{
		"ertms/non_ermts.smv", "nusmv/example_cmu/periodic.smv", "nusmv/example_cmu/gigamax.smv", "nusmv/abp/abp4.smv",
		"nusmv/brp/brp.smv", "tp-nusmv/exercice5.smv",
	} {
		b.Run(name, func(b *testing.B) {
			faulty := withSlip(b, corpus.Path(b, name))
			var together, alone time.Duration
			candidates := 0
			for b.Loop() {
				s, edits := searchOf(b, faulty)
				start := time.Now()
				s.decideAll(edits)
				together += time.Since(start)
				s, edits = searchOf(b, faulty)
				start = time.Now()
				for _, e := range edits {
					s.manager.Try(s.budget.family(1), func() { s.readBack([]edit.Edit{e}, s.order) })
				}
				alone, candidates = alone+time.Since(start), len(edits)
			}
			b.ReportMetric(float64(candidates), "candidates")
			b.ReportMetric(alone.Seconds()/together.Seconds(), "times-faster")
		})
	}
}

// decideAll is try without its budget, and without ranking what passes.
func (s *search) decideAll(edits []edit.Edit) {
	var batch []*candidate
	for i, e := range edits {
		if c := s.screen(e); c != nil {
			batch = append(batch, c)
		}
		if len(batch) >= s.pace.next() || i == len(edits)-1 {
			s.inFamilies(batch, 1, s.check, func(*candidate, family.Verdict) {})
			batch = nil
		}
	}
}

func searchOf(b *testing.B, text []byte) (*search, []edit.Edit) {
	model, err := smv.Read(b.Context(), "m.smv", text, smv.Options{})
	if err != nil {
		b.Fatal(err)
	}
	r := &run{ctx: context.Background(), manager: model.Kripke().Space().Manager()}
	if err := r.pose(model); err != nil {
		b.Fatal(err)
	}
	r.space, r.budget.step, r.budget.start = family.NewSpace(model.Kripke().Space()), math.MaxInt64, math.MaxInt64
	s, err := r.newSearch(model, nil)
	if err != nil {
		b.Fatal(err)
	}
	edits := s.editor.Edits()
	return s, edits[:min(len(edits), 1500)]
}

func withSlip(b *testing.B, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	model, err := smv.Read(b.Context(), path, data, smv.Options{})
	if err != nil {
		b.Fatal(err)
	}
	editor, err := model.Text().Editor(b.Context(), nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, e := range editor.Edits() {
		faulty, err := model.Text().Read(b.Context(), e.Edit)
		if err == nil && slices.ContainsFunc(faulty.Specs(), func(s symbolic.Spec) bool { return !s.Skipped() && !faulty.Kripke().Holds(s) }) {
			return faulty.Source()
		}
	}
	b.Fatal("no slip breaks a spec")
	return nil
}

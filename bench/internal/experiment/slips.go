package experiment

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/bench/internal/family"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// The slips that each model gets, and how many edits are drawn at most to find them.
const (
	singleSlips, doubleSlips = 8, 2
	mostDraws                = 200
)

// seededKinds are drawn with equal odds, and then one of the kind's edits. The costs by
// which fix ranks them play no part.
var seededKinds = []edit.Kind{
	edit.Constant, edit.Variable, edit.Comparison, edit.Connective, edit.OffByOne, edit.AddNot, edit.DropNot,
	edit.SetAdd, edit.SetDrop, edit.SwapArgs, edit.DropConjunct, edit.DropDisjunct, edit.DeleteBranch,
}

// A seeded is a correct model with slips in it, under which some spec fails.
type seeded struct {
	text  []byte
	edits []edit.Edit
}

// mendSlips seeds slips into a case's model, and lets its method mend each.
func mendSlips(ctx context.Context, c result.Case) (slips []result.Slip, err error) {
	correct, err := correctModel(ctx, c)
	if err != nil {
		return nil, err
	}
	var faulty []seeded
	err = correct.Kripke().Space().Run(ctx, func() (err error) {
		faulty, err = seedSlips(ctx, correct, rand.New(rand.NewPCG(seed, 0)))
		return err
	})
	for _, s := range faulty {
		slip, err := mend(ctx, correct, s, c.Method)
		if err != nil {
			return nil, err
		}
		slips = append(slips, slip)
	}
	return slips, err
}

// correctModel reads a file whose specs all hold, or repairs a family's member.
func correctModel(ctx context.Context, c result.Case) (*smv.Model, error) {
	if c.File != "" {
		data, err := os.ReadFile(c.File)
		if err != nil {
			return nil, err
		}
		model, err := smv.Read(ctx, c.File, data, smv.Options{})
		if err == nil && failsSome(model) {
			err = fmt.Errorf("%s has a spec that fails, and slips are seeded into correct models", c.File)
		}
		return model, err
	}
	f, err := family.Find(c.Family)
	if err != nil {
		return nil, err
	}
	member, err := f.Model(c.N, seed)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := member.WriteSMV(&text); err != nil {
		return nil, err
	}
	model, err := smv.Read(ctx, c.Family, text.Bytes(), smv.Options{})
	if err != nil {
		return nil, err
	}
	fixed, err := fix.Find(ctx, model, fix.Options{})
	if err != nil || fixed.Fix == nil {
		return nil, errors.Join(err, fmt.Errorf("%s %d was not repaired", c.Family, c.N))
	}
	return smv.Read(ctx, c.Family, fixed.Fix.Text, smv.Options{})
}

func failsSome(model symbolic.Model) bool {
	return slices.ContainsFunc(model.Specs(), func(s symbolic.Spec) bool { return !s.Skipped() && !model.Kripke().Holds(s) })
}

func seedSlips(ctx context.Context, correct *smv.Model, random *rand.Rand) (faulty []seeded, err error) {
	// A slip that makes the model far harder to check would measure only the checker.
	text, manager := correct.Text(), correct.Kripke().Space().Manager()
	limit := 100_000 + 10*manager.Work()
	editor, err := text.Editor(ctx, nil)
	if err != nil {
		return nil, err
	}
	byKind := map[edit.Kind][]edit.Edit{}
	for _, e := range editor.Edits() {
		if slices.Contains(seededKinds, e.Kind) && !e.Site.In.OnlySpecsRead {
			byKind[e.Kind] = append(byKind[e.Kind], e)
		}
	}
	plant := func(edits ...edit.Edit) {
		manager.Try(limit, func() {
			if model, err := text.Read(ctx, edit.Splices(edits)...); err == nil && failsSome(model) {
				faulty = append(faulty, seeded{model.Source(), edits})
			}
		})
	}
	for draws := 0; draws < mostDraws && len(faulty) < singleSlips && len(byKind) > 0; draws++ {
		kinds := slices.Sorted(maps.Keys(byKind))
		kind := kinds[random.IntN(len(kinds))]
		i := random.IntN(len(byKind[kind]))
		plant(byKind[kind][i])
		if byKind[kind] = slices.Delete(byKind[kind], i, i+1); len(byKind[kind]) == 0 {
			delete(byKind, kind)
		}
	}
	singles := len(faulty)
	for i := 1; i < singles && len(faulty) < singles+doubleSlips; i += 2 {
		if a, b := faulty[i-1].edits[0], faulty[i].edits[0]; a.End < b.Start || b.End < a.Start {
			plant(a, b)
		}
	}
	return faulty, nil
}

// mend times a check and a method on a faulty model, reading included, and compares
// each answer with the correct model.
func mend(ctx context.Context, correct *smv.Model, s seeded, method string) (slip result.Slip, err error) {
	timed := func(work func(*smv.Model) error) (float64, error) {
		start := time.Now()
		model, err := smv.Read(ctx, correct.Name(), s.text, smv.Options{})
		if err == nil {
			err = work(model)
		}
		return time.Since(start).Seconds(), err
	}
	slip.Edits = len(s.edits)
	if slip.CheckSeconds, err = timed(func(model *smv.Model) error {
		_, err := symbolic.Check(ctx, model, symbolic.CheckOptions{})
		return err
	}); err != nil {
		return slip, err
	}
	var answers [][]byte
	slip.Seconds, err = timed(func(model *smv.Model) (err error) {
		slip.Method, answers, err = answersOf(ctx, model, method)
		return err
	})
	for i, answer := range answers {
		a, b, err := smv.ReadPair(ctx, "correct", correct.Source(), "mended", answer, smv.Options{})
		if err == nil && slip.Rank == 0 && symbolic.ReachableDistance(a.Kripke(), b.Kripke()).Sign() == 0 {
			slip.Rank = i + 1
		}
	}
	slip.Answers = len(answers)
	return slip, err
}

// answersOf returns the files that a method offers, best first, and how the first was made.
func answersOf(ctx context.Context, model *smv.Model, method string) (how string, answers [][]byte, err error) {
	if method != result.Fix {
		r, err := amr.Repair(ctx, model, amr.Options{})
		if err != nil || r.Fix == nil {
			return "", nil, err
		}
		return string(fix.Patch), [][]byte{r.Fix.Text}, nil
	}
	const most = 10
	r, err := fix.Find(ctx, model, fix.Options{Alternatives: most})
	if err != nil || r.Fix == nil {
		return "", nil, err
	}
	for _, f := range r.Alternatives {
		answers = append(answers, f.Text)
	}
	return string(r.Fix.Method), answers, nil
}

package experiment

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
	"github.com/amr-bdd/amr-bdd/bench/internal/family"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// Work runs, in this process, a case for which there is no command of its own, and
// writes its answer.
func Work(ctx context.Context, name string, w io.Writer) error {
	cases, err := Select([]string{name}, false)
	if err != nil {
		return err
	}
	var a answer
	switch c := cases[0]; {
	case len(cases) == 1 && c.Experiment == result.Quality:
		a.Samples, err = sample(ctx, c)
	case len(cases) == 1 && c.Experiment == result.Slips:
		a.Slips, err = mendSlips(ctx, c)
	case len(cases) == 1 && c.Method == result.Explicit:
		a, err = baseline(ctx, c)
	default:
		err = fmt.Errorf("%s is not one case of the baseline, of quality or of slips", name)
	}
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(a)
}

func baseline(ctx context.Context, c result.Case) (answer, error) {
	f, err := family.Find(c.Family)
	if err != nil {
		return answer{}, err
	}
	if c.N > f.MaxExplicit {
		return answer{}, fmt.Errorf("the baseline takes %s up to N = %d", f.Name, f.MaxExplicit)
	}
	model, err := f.Model(c.N, seed)
	if err != nil {
		return answer{}, err
	}
	var tracker progress.Tracker
	r, err := explicit.Repair(progress.With(ctx, &tracker), model.System(), allowOf(c))
	if err != nil {
		return answer{}, err
	}
	count := func(n int) result.Count { return result.Count(strconv.Itoa(n)) }
	a := answer{Status: string(r.Status), States: count(r.States)}
	if r.Status != amr.NotFound {
		a.Distance, a.ReachableDistance = count(r.Distance), count(r.ReachableDistance)
	}
	for _, phase := range tracker.Status().Phases {
		a.Stats.Phases = append(a.Stats.Phases, result.Phase{Name: phase.Name, Seconds: phase.Time.Seconds()})
	}
	return a, nil
}

func allowOf(c result.Case) amr.Allow {
	has := func(operation string) bool { return strings.Contains(operations(c), operation) }
	return amr.Allow{Add: has("add"), Remove: has("remove"), Relabel: has("relabel"), States: has("states")}
}

package refusal

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A relaxation is a change of flags that gives a repair more room.
type relaxation struct {
	flags string
	apply func(*problem.Problem)
}

// Remedies lists changes of flags under which p, which was not repaired, is not
// refuted either: each that will do alone, or else a smallest set that will together.
func Remedies(p *problem.Problem, work int64) []string {
	pr := prover{work: work}.of(p)
	escape := func(some []relaxation) bool {
		q := *p
		for _, r := range some {
			r.apply(&q)
		}
		return len(some) > 0 && !pr.of(&q).impossible()
	}
	var remedies []string
	all := pr.relaxations()
	for _, r := range all {
		if escape([]relaxation{r}) {
			remedies = append(remedies, r.flags)
		}
	}
	if len(remedies) > 0 || len(all) < 2 || !escape(all) {
		return remedies
	}
	for _, r := range needed(all, escape) {
		remedies = append(remedies, r.flags)
	}
	return []string{english.List(remedies, "and") + " together"}
}

// Try makes a hint of some remedies, or returns "" if there are none.
func Try(remedies []string) string {
	if len(remedies) == 0 {
		return ""
	}
	return "try " + strings.Join(remedies, ", or ")
}

func (pr prover) relaxations() (list []relaxation) {
	p := pr.p
	add := func(applies bool, flags string, apply func(*problem.Problem)) {
		if applies {
			list = append(list, relaxation{flags, apply})
		}
	}
	// To relabel an SMV model changes what the spec says, so that is never advised.
	wide, kinds := problem.Allow{Add: true, Remove: true, States: true, Relabel: p.Allow.Relabel || p.M.Explicit()}, "add,remove,states"
	if wide.Relabel {
		kinds = "add,remove,relabel,states"
	}
	add(p.Allow != wide, "--allow "+kinds, func(q *problem.Problem) { q.Allow = wide })
	add(len(p.Env) > 0, "less --env", func(q *problem.Problem) { q.Env = nil })
	add(!p.Protected.IsEmpty(), "less --protect", func(q *problem.Problem) { q.Protected = p.M.Space().NoSteps() })
	add(len(p.Premises(p.NonVacuous)) > 0, "without --strict", func(q *problem.Problem) { q.NonVacuous = nil })

	failing := failingTargets(p)
	fewer := "keeping fewer specs (--no-keep, --keep)"
	if len(failing) < len(p.Targets) {
		fewer = "keeping fewer specs (--no-keep, with --only for those that fail)"
	}
	add(len(failing) < len(p.Specs()), fewer, func(q *problem.Problem) {
		q.Targets, q.Kept = slices.DeleteFunc(slices.Clone(q.Targets), p.M.Holds), nil
		q.NonVacuous = slices.DeleteFunc(slices.Clone(q.NonVacuous), p.M.Holds)
	})
	if len(failing) < 2 {
		return list
	}
	for _, target := range failing {
		if !pr.refutesAlone(target) {
			add(true, "--only for "+target.Text, func(q *problem.Problem) {
				q.Targets = slices.DeleteFunc(slices.Clone(q.Targets), func(s symbolic.Spec) bool { return s != target && !p.M.Holds(s) })
			})
			break
		}
	}
	return list
}

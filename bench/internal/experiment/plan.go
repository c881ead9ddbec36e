// Package experiment lists the cases of the benchmarks, and measures them.
package experiment

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// A design says what an experiment can measure, and what it does by default.
type design struct {
	name    string
	methods []string
	// optional methods run only when they are named.
	optional []string
	ladders  []ladder
	// adjustable says that a selector may choose the operations.
	adjustable bool
}

// A ladder is a family with its default sizes.
type ladder struct {
	family string
	sizes  []int
}

// The lists of operations that have closed forms.
const (
	allowAll     = "add,remove,relabel,states"
	allowDefault = "add,remove,states"
	allowRemove  = "remove"
)

// The families of the quality experiment are random problems under an objective.
const (
	randomReachable = "random-reachable"
	randomEdits     = "random-edits"
)

// designs lists the experiments. The default sizes keep a whole run short.
func designs() []design {
	return []design{
		{
			name:    result.Table1,
			methods: []string{result.Explicit, result.Paper, result.Best},
			ladders: []ladder{{"afs1-ext", []int{0, 1, 2, 3}}},
		},
		{
			name:       result.Scaling,
			methods:    []string{result.Explicit, result.Paper, result.Best, result.Exact},
			adjustable: true,
			ladders: []ladder{
				{"lock", []int{2, 4, 10, 12, 32}},
				{"jam", []int{2, 4, 8, 9, 16}},
				{"afs", []int{1, 2, 4, 5, 10}},
				{"ring", []int{2, 4, 12, 15}},
				{"bus", []int{2, 4, 12, 15}},
				{"pipeline", []int{2, 4, 10, 12, 24}},
				{"door", []int{3, 10, 30}},
			},
		},
		{
			name:       result.Repair,
			methods:    []string{result.Best},
			optional:   []string{result.Paper, result.Exact},
			adjustable: true,
			ladders: []ladder{
				{"lock", []int{16, 32, 64}},
				{"jam", []int{8, 16, 32}},
				{"afs", []int{2, 4, 8}},
				{"ring", []int{3, 6, 12}},
				{"bus", []int{4, 8, 16}},
				{"pipeline", []int{8, 16, 32}},
			},
		},
		{
			name:    result.Check,
			methods: []string{result.Checker, result.NuSMV, result.NuSMVDynamic},
			ladders: []ladder{
				{"lock", []int{24}}, {"jam", []int{24}}, {"afs", []int{6}},
				{"ring", []int{16}}, {"bus", []int{10}}, {"pipeline", []int{24}},
			},
		},
		{name: result.LTL, methods: []string{result.Checker, result.NuSMV, result.NuSMVDynamic}},
		{
			name:     result.Width,
			methods:  []string{result.Hidden, result.Checker, result.NuSMVDynamic},
			optional: []string{result.NuSMV},
			ladders:  []ladder{{"mac", []int{4, 32}}, {"power", []int{4, 32}}},
		},
		{
			name:     result.Input,
			methods:  []string{result.Checker, result.Best},
			optional: []string{result.Paper},
			ladders:  []ladder{{"random", []int{1000, 10_000}}},
		},
		{
			name:       result.Quality,
			methods:    []string{result.Paper, result.Best, result.Exact},
			adjustable: true,
			ladders:    []ladder{{randomReachable, []int{6}}, {randomEdits, []int{6}}},
		},
		{
			name:    result.Slips,
			methods: []string{result.Fix, result.Best},
			ladders: []ladder{
				{"lock", []int{3}}, {"jam", []int{3}}, {"afs", []int{1}}, {"ring", []int{3}}, {"bus", []int{3}}, {"pipeline", []int{3}},
			},
		},
	}
}

// Names lists the experiments.
func Names() []string {
	var names []string
	for _, d := range designs() {
		names = append(names, d.name)
	}
	return names
}

func (d design) families() []string {
	var names []string
	for _, l := range d.ladders {
		names = append(names, l.family)
	}
	return names
}

func (d design) sizes(family string) []int {
	if i := slices.Index(d.families(), family); i >= 0 {
		return d.ladders[i].sizes
	}
	return nil
}

// operations returns the operations that c may use, or "" for the command's default.
func operations(c result.Case) string {
	switch {
	case c.Allow != "" || c.Experiment == result.Repair:
		return c.Allow
	case c.Experiment == result.Scaling && c.Method == result.Exact:
		return allowRemove
	default:
		return allowAll
	}
}

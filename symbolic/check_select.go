package symbolic

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// A Selection names some specs of a model. The zero Selection names them all.
type Selection struct {
	// Specs and LTL are formulas to add, of CTL and of LTL.
	Specs, LTL []string
	// Only picks specs of the model, each by its position from 1 or by its name.
	Only []string
}

// Select is Apply for the Selection of some CTL formulas and picks.
func Select(ctx context.Context, model Model, formulas, only []string) (Model, []int, error) {
	return Selection{Specs: formulas, Only: only}.Apply(ctx, model)
}

// All reports whether s names no spec, and so stands for all.
func (s Selection) All() bool { return len(s.Specs)+len(s.LTL)+len(s.Only) == 0 }

// Apply adds the formulas of s to a model's specs, those of CTL first, and returns
// the indexes in Specs of all that s names.
func (s Selection) Apply(ctx context.Context, model Model) (Model, []int, error) {
	specs := model.Specs()
	var selected []int
	for _, pick := range s.Only {
		found, err := findSpecs(model.Name(), specs, pick)
		if err != nil {
			return nil, nil, err
		}
		selected = append(selected, found...)
	}
	first := len(specs)
	if s.All() {
		first = 0
	}
	model, err := s.extend(ctx, model)
	if err != nil {
		return nil, nil, err
	}
	for i, end := first, len(model.Specs()); i < end; i++ {
		selected = append(selected, i)
	}
	slices.Sort(selected)
	return model, slices.Compact(selected), nil
}

func (s Selection) extend(ctx context.Context, model Model) (_ Model, err error) {
	if len(s.Specs) > 0 {
		model, err = model.WithSpecs(ctx, s.Specs...)
	}
	if err != nil || len(s.LTL) == 0 {
		return model, err
	}
	linear, ok := model.(LinearModel)
	if !ok {
		return nil, fmt.Errorf("%s takes no LTL formulas", model.Name())
	}
	return linear.WithLTL(ctx, s.LTL...)
}

// findSpecs returns the indexes of the specs that a position or a name picks.
func findSpecs(file string, specs []Spec, pick string) ([]int, error) {
	if n, err := strconv.Atoi(pick); err == nil {
		if n < 1 || n > len(specs) {
			return nil, fmt.Errorf("%s has no spec %d: it has %d, counted from 1", file, n, len(specs))
		}
		return []int{n - 1}, nil
	}
	var found []int
	var names []string
	for i, spec := range specs {
		if spec.Name == "" {
			continue
		}
		if names = append(names, spec.Name); spec.Name == pick {
			found = append(found, i)
		}
	}
	if len(found) > 0 {
		return found, nil
	}
	near := source.Suggest(pick, names)
	if i := slices.IndexFunc(names, func(name string) bool { return strings.HasSuffix(name, "."+pick) }); i >= 0 {
		near = names[i]
	}
	if near != "" {
		return nil, fmt.Errorf("%s has no spec named %q; did you mean %q?", file, pick, near)
	}
	return nil, fmt.Errorf("%s has no spec named %q; give a spec's NAME, or its number in the list of check", file, pick)
}

package symbolic

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// Select adds formulas to a model's specs, and returns the indexes in Specs of
// those formulas and of the specs that only picks, each by its position from 1
// or by its name. With no formulas and no picks it selects every spec.
func Select(ctx context.Context, model Model, formulas, only []string) (Model, []int, error) {
	specs := model.Specs()
	var selected []int
	for _, pick := range only {
		found, err := findSpecs(model.Name(), specs, pick)
		if err != nil {
			return nil, nil, err
		}
		selected = append(selected, found...)
	}
	first := len(specs)
	if len(formulas) > 0 {
		var err error
		if model, err = model.WithSpecs(ctx, formulas...); err != nil {
			return nil, nil, err
		}
	} else if len(only) == 0 {
		first = 0
	}
	for i, end := first, len(model.Specs()); i < end; i++ {
		selected = append(selected, i)
	}
	slices.Sort(selected)
	return model, slices.Compact(selected), nil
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

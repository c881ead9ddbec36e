package experiment

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/family"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

// Select lists the cases that selectors name, each once. A selector is
//
//	EXPERIMENT/FAMILIES/SIZES/METHODS/OPERATIONS
//
// with commas in the lists and + between operations. A part that is empty or
// left off stands for the experiment's default. For check, ltl and slips, the path of an
// SMV file or of a folder of them may stand for FAMILIES/SIZES. NuSMV has cases only
// if withNuSMV is set.
func Select(selectors []string, withNuSMV bool) ([]result.Case, error) {
	if len(selectors) == 0 {
		selectors = slices.DeleteFunc(Names(), func(name string) bool { return name == result.LTL })
	}
	var cases []result.Case
	seen := map[result.Case]bool{}
	for _, selector := range selectors {
		selected, err := expand(selector, withNuSMV)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", selector, err)
		}
		for _, c := range selected {
			if !seen[c] {
				seen[c], cases = true, append(cases, c)
			}
		}
	}
	return cases, nil
}

func expand(selector string, withNuSMV bool) ([]result.Case, error) {
	name, rest, _ := strings.Cut(selector, "/")
	if err := oneOf("experiment", name, Names()); err != nil {
		return nil, err
	}
	d := designs()[slices.Index(Names(), name)]
	models, rest, err := d.models(rest)
	if err != nil {
		return nil, err
	}
	methodList, allow, _ := strings.Cut(rest, "/")
	methods, err := d.pickMethods(methodList, withNuSMV)
	if err != nil {
		return nil, err
	}
	if allow, err = d.pickOperations(allow); err != nil {
		return nil, err
	}
	var cases []result.Case
	for _, c := range models {
		for _, method := range methods {
			c.Experiment, c.Method, c.Allow = name, method, allow
			cases = append(cases, c)
		}
	}
	return cases, nil
}

// models reads the models off the front of a selector, and returns the rest.
func (d design) models(selector string) (models []result.Case, rest string, err error) {
	familyList, rest, _ := strings.Cut(selector, "/")
	sizeList, rest, _ := strings.Cut(rest, "/")
	if selector == "" && d.ladders == nil {
		return nil, "", fmt.Errorf("give a file or a folder, as in %s/models", d.name)
	}
	known := family.Names()
	if d.name == result.Table1 || d.name == result.Quality {
		known = d.families()
	}
	for _, name := range listOr(familyList, d.families()) {
		if err := oneOf("family", name, known); err != nil {
			if d.name == result.Check || d.name == result.LTL || d.name == result.Slips {
				return d.files(selector, err)
			}
			return nil, "", err
		}
		sizes, err := d.pickSizes(name, sizeList)
		if err != nil {
			return nil, "", err
		}
		for _, n := range sizes {
			models = append(models, result.Case{Family: name, N: n})
		}
	}
	return models, rest, nil
}

// files reads a path off the front of a selector that names no family.
func (d design) files(selector string, noFamily error) (models []result.Case, rest string, err error) {
	root := selector
	if i := strings.LastIndex(selector, "/"); i > 0 && !exists(root) {
		if method, _, _ := strings.Cut(selector[i+1:], ","); slices.Contains(d.methods, method) {
			root, rest = selector[:i], selector[i+1:]
		}
	}
	info, err := os.Stat(root)
	if err != nil {
		return nil, "", fmt.Errorf("there is no file or folder %q, and %w", root, noFamily)
	}
	if !info.IsDir() {
		return []result.Case{{File: filepath.ToSlash(root)}}, rest, nil
	}
	// The separator makes the walk follow a link to a folder.
	err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.EqualFold(filepath.Ext(path), ".smv") {
			models = append(models, result.Case{File: filepath.ToSlash(path)})
		}
		return err
	})
	if err == nil && len(models) == 0 {
		err = fmt.Errorf("there is no .smv file in %s", root)
	}
	return models, rest, err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (d design) pickSizes(name, list string) ([]int, error) {
	if list == "" {
		if d.sizes(name) == nil {
			return nil, fmt.Errorf("give sizes for this family, as in %s/%s/10", d.name, name)
		}
		return d.sizes(name), nil
	}
	low, high := minSampleStates, maxSampleStates
	if f, err := family.Find(name); err == nil {
		low, high = f.Min, f.Max
	}
	var sizes []int
	for item := range strings.SplitSeq(list, ",") {
		n, err := strconv.Atoi(item)
		if err != nil || n < low || n > high {
			return nil, fmt.Errorf("%s takes an N from %d to %d, not %q", name, low, high, item)
		}
		sizes = append(sizes, n)
	}
	slices.Sort(sizes)
	return sizes, nil
}

func (d design) pickMethods(list string, withNuSMV bool) ([]string, error) {
	methods := listOr(list, slices.DeleteFunc(slices.Clone(d.methods), func(method string) bool {
		return !withNuSMV && isNuSMV(method)
	}))
	for _, method := range methods {
		if err := oneOf("method", method, slices.Concat(d.methods, d.optional)); err != nil {
			return nil, err
		}
		if isNuSMV(method) && !withNuSMV {
			return nil, errors.New("NuSMV is not on PATH")
		}
	}
	return methods, nil
}

// pickOperations spells a list of operations as the flag does, in a fixed order.
func (d design) pickOperations(list string) (string, error) {
	if list == "" {
		return "", nil
	}
	if !d.adjustable {
		return "", fmt.Errorf("the operations of %s are fixed", d.name)
	}
	given, all := strings.Split(strings.ReplaceAll(list, ",", "+"), "+"), strings.Split(allowAll, ",")
	for _, operation := range given {
		if err := oneOf("operation", operation, all); err != nil {
			return "", err
		}
	}
	return strings.Join(slices.DeleteFunc(all, func(o string) bool { return !slices.Contains(given, o) }), ","), nil
}

func listOr(list string, otherwise []string) []string {
	if list == "" {
		return otherwise
	}
	return strings.Split(list, ",")
}

func oneOf(kind, word string, known []string) error {
	if slices.Contains(known, word) {
		return nil
	}
	return fmt.Errorf("no %s is called %q; %s", kind, word, source.Advice(word, known, "there are "+english.List(known, "and")))
}

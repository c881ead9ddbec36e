package main

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// isJSON tells the formats apart by the first ASCII character that shows, which
// works in every encoding. The name decides only if that starts neither format.
func isJSON(in files.Input) bool {
	for _, c := range in.Data {
		if c > ' ' && c < 0x7f {
			if bytes.ContainsRune([]byte("{[M-"), rune(c)) {
				return c == '{' || c == '['
			}
			break
		}
	}
	return strings.EqualFold(filepath.Ext(in.Name), ".json")
}

// read reads the models' files, and the order file for the SMV reader.
func (j *job) read(ctx context.Context, paths ...string) (inputs []files.Input, options smv.Options, err error) {
	defer progress.Phase(ctx, "read")()
	for _, path := range paths {
		in, err := files.Read(path)
		if err != nil {
			return nil, options, err
		}
		inputs = append(inputs, in)
	}
	if options.SkipLTL = j.skipLTL; j.order == "" {
		return inputs, options, nil
	}
	order, err := files.Read(j.order)
	options.Order, options.OrderName = order.Data, order.Name
	return inputs, options, err
}

// parse reads a model of either format.
func (j *job) parse(ctx context.Context, in files.Input, options smv.Options) (symbolic.Model, error) {
	defer progress.Phase(ctx, "read")()
	if !isJSON(in) {
		return smv.Read(ctx, in.Name, in.Data, options)
	}
	model, err := kripke.Read(ctx, in.Name, in.Data)
	if j.skipLTL {
		model = kripke.SkipLTL(model)
	}
	return model, err
}

// loadPair reads two models of one format into one space.
func (j *job) loadPair(ctx context.Context, pathA, pathB string) (a, b symbolic.Model, err error) {
	defer progress.Phase(ctx, "read")()
	in, options, err := j.read(ctx, pathA, pathB)
	switch {
	case err != nil:
		return nil, nil, err
	case isJSON(in[0]) != isJSON(in[1]):
		return nil, nil, fmt.Errorf("cannot compare %s with %s: one is JSON and the other is SMV", in[0].Name, in[1].Name)
	case isJSON(in[0]):
		return kripke.ReadPair(ctx, in[0].Name, in[0].Data, in[1].Name, in[1].Data)
	default:
		return smv.ReadPair(ctx, in[0].Name, in[0].Data, in[1].Name, in[1].Data, options)
	}
}

// addOrder adds to an outcome the file that --write-order asks for, if it does.
func (j *job) addOrder(out *outcome, model symbolic.Model) {
	switch m, ordered := model.(*smv.Model); {
	case ordered && j.outputs.order != "":
		out.files = append(out.files, file{j.outputs.order, m.Order()})
	case !ordered && j.outputs.order+j.order != "":
		common := out.object.Shared()
		common.Warnings = append(common.Warnings, "a JSON model has no variable order, so --order and --write-order do nothing")
	}
}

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

// load reads the model at a path.
func (j *job) load(ctx context.Context, path string) (symbolic.Model, error) {
	defer progress.Phase(ctx, "read")()
	in, err := files.Read(path)
	if err != nil {
		return nil, err
	}
	if isJSON(in) {
		return kripke.Read(ctx, in.Name, in.Data)
	}
	return nil, fmt.Errorf("%s: SMV models cannot be read yet", in.Name)
}

// loadPair reads two models of one format into one space.
func (j *job) loadPair(ctx context.Context, pathA, pathB string) (a, b symbolic.Model, err error) {
	defer progress.Phase(ctx, "read")()
	first, err := files.Read(pathA)
	if err != nil {
		return nil, nil, err
	}
	second, err := files.Read(pathB)
	if err != nil {
		return nil, nil, err
	}
	if isJSON(first) != isJSON(second) {
		return nil, nil, fmt.Errorf("cannot compare %s with %s: one is JSON and the other is SMV", first.Name, second.Name)
	}
	return kripke.ReadPair(ctx, first.Name, first.Data, second.Name, second.Data)
}

// orderFile returns the file that --write-order asks for, if it does.
func (j *job) orderFile(model symbolic.Model) []file {
	return nil
}

package main

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

// endless is a repair's illustrator whose work on BDDs never ends.
type endless struct{ repairPictures }

func (e endless) draw(forPage bool) drawing {
	for {
		e.repairPictures.draw(forPage)
	}
}

func TestAPictureAtTheLimitLeavesTheResult(t *testing.T) {
	t.Parallel()
	j := &job{limits: limit.Limits{Time: time.Second}, outputs: outputs{dot: "a.dot", report: "a.html"}}
	in, options, err := j.read(t.Context(), filepath.Join(root, "testdata/ado.json"))
	must(t, err)
	model, err := j.parse(t.Context(), in[0], options)
	must(t, err)
	result, err := amr.Repair(t.Context(), model, amr.Options{})
	must(t, err)
	v := view.NewRepair(t.Context(), result, amr.Options{})
	out := &outcome{object: v}
	j.addFiles(out, model, endless{repairPictures{result, v}})
	must(t, j.illustrate(context.Background(), out, time.Second))
	if want := "no picture was drawn: the time limit of 1s was hit"; !slices.Contains(v.Warnings, want) {
		t.Errorf("the warnings are %q", v.Warnings)
	}
	if len(out.drawn) != 1 || !strings.Contains(string(out.drawn[0].data), "What changes") || strings.Contains(string(out.drawn[0].data), "<svg") {
		t.Errorf("want a page without pictures, got %s", out.drawn)
	}
}

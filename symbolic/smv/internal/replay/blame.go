package replay

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// A cut divides some hidden variables into those that follow their assignments and
// those that do not.
type cut struct{ kept, loose map[*flat.Variable]bool }

// Blame returns a few of some hidden variables, early ones if it can, whose
// assignments rule out the Spurious guide.
func (r *Replayer) Blame(ctx context.Context, suspects []*flat.Variable) []*flat.Variable {
	if r.Spurious == nil {
		return nil
	}
	codes := r.codesOf(cubesOf(r.Spurious))
	for _, like := range []likeness{control, exactly} {
		suffice := func(kept []*flat.Variable) bool {
			c := &cut{map[*flat.Variable]bool{}, map[*flat.Variable]bool{}}
			for _, v := range kept {
				c.kept[v] = true
			}
			for _, v := range suspects {
				c.loose[v] = !c.kept[v]
			}
			_, none := find(ctx, r.follow(ctx, r.Spurious, codes, like, c), workPerRun/4)
			return none
		}
		if suffice(suspects) {
			return minimal(suspects, suffice)
		}
	}
	return nil
}

// minimal returns a part of some items that suffices, as they all do, and from which
// none can go. It prefers the early ones. This is Junker's QuickXplain.
func minimal[T any](items []T, suffice func([]T) bool) []T {
	var needed func(given, open []T, changed bool) []T
	needed = func(given, open []T, changed bool) []T {
		switch {
		case len(open) == 0 || changed && suffice(given):
			return nil
		case len(open) == 1:
			return open
		}
		early, late := open[:len(open)/2], open[len(open)/2:]
		late = needed(slices.Concat(given, early), late, true)
		return slices.Concat(needed(slices.Concat(given, late), early, len(late) > 0), late)
	}
	return needed(nil, items, true)
}

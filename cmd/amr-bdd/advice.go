package main

import (
	"errors"
	"fmt"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// advice has, for the library's errors, the flags that get past them.
var advice = []struct {
	err  error
	text string
}{
	{amr.ErrNoTarget, "give one with --spec, --ltl or --only"},
	{amr.ErrNotHeld, "to make it hold, give it with --spec or --ltl"},
	{amr.ErrNoVariables, "name its transitions with --protect"},
	{amr.ErrNoTwin, "use --strategy best"},
	{amr.ErrTooLarge, "use --strategy best"},
	{smv.ErrUndecided, "without --no-count the concrete model is tried for as long as it takes"},
}

// advise adds to an error what to do about it, if that is known.
func advise(err error) error {
	for _, a := range advice {
		if errors.Is(err, a.err) {
			return fmt.Errorf("%w; %s", err, a.text)
		}
	}
	return err
}

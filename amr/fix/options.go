package fix

import (
	"cmp"
	"errors"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Options says what to fix and where. The zero value makes all of a model's specs hold.
type Options struct {
	// These mean what they do in [amr.Options].
	Specs, LTL, Only []string
	DeadlockFree     bool
	Keep, KeepLTL    []string
	NoKeep           bool
	Protect, Env     []string
	Strict           bool

	// At, if set, confines the edits. Each is a line, a range of lines such as
	// "10-14", or the name of a variable, a DEFINE or an instance.
	At []string
	// MaxEdits is the most places that a fix may change. Zero stands for DefaultMaxEdits.
	MaxEdits int
	// Alternatives is how many fixes to list at most, and Pick is the one to return,
	// from 1. Both are 1 if zero. Neither changes the search or the ranking.
	Alternatives, Pick int
	// NoFigures saves the work of counting states and distances, which then may be nil.
	NoFigures bool
}

// DefaultMaxEdits is the most places that a fix changes if Options sets no limit.
const DefaultMaxEdits = 2

func (o Options) withDefaults() (Options, error) {
	if o.MaxEdits < 0 || o.Alternatives < 0 || o.Pick < 0 {
		return o, errors.New("edits and alternatives are counted from 1")
	}
	o.MaxEdits, o.Pick = cmp.Or(o.MaxEdits, DefaultMaxEdits), max(o.Pick, 1)
	o.Alternatives = max(o.Alternatives, o.Pick)
	return o, nil
}

func (o Options) request() pose.Request {
	return pose.Request{
		Selection: symbolic.Selection{Specs: o.Specs, LTL: o.LTL, Only: o.Only}, DeadlockFree: o.DeadlockFree,
		Keep: o.Keep, KeepLTL: o.KeepLTL, NoKeep: o.NoKeep, Protect: o.Protect, Env: o.Env, Strict: o.Strict,
	}
}

// Repair returns the options with which [amr.Repair] looks for a patch.
func (o Options) Repair() amr.Options {
	return amr.Options{
		Specs: o.Specs, LTL: o.LTL, Only: o.Only, DeadlockFree: o.DeadlockFree,
		Keep: o.Keep, KeepLTL: o.KeepLTL, NoKeep: o.NoKeep, Protect: o.Protect, Env: o.Env, Strict: o.Strict,
	}
}

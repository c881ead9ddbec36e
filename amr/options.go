package amr

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Strategy is a way to search for a repair.
type Strategy string

// The strategies.
const (
	// Best builds many candidates, a set of states at a time, and keeps the cheapest.
	Best Strategy = "best"
	// Paper is AbstractRepair as published: the first repair of the KMTS that works.
	Paper Strategy = "paper"
	// Exact proves a repair minimal with a SAT solver, on a small model.
	Exact Strategy = "exact"
)

// Objective is the distance that a repair minimises.
type Objective string

// The objectives.
const (
	// Reachable is d between the reachable parts: a state that is cut off costs
	// itself and its transitions.
	Reachable Objective = "reachable"
	// Edits is the paper's d (Def. 4.1): a state that is cut off costs nothing.
	Edits Objective = "edits"
)

// Allow says which kinds of edit a repair may make.
type Allow struct {
	Add     bool // transitions
	Remove  bool // transitions
	Relabel bool
	States  bool // add or remove them
}

// Options says what to repair and how. The zero value repairs all of a model's
// specs with the Best strategy.
type Options struct {
	// The targets are the CTL formulas of Specs, those of LTL, and the model's specs
	// that Only picks, by position from 1 or by name. Without any they are all its
	// specs or, if that finds no repair, all but the LTL specs that fail.
	Specs, Only []string
	LTL         []string
	// DeadlockFree makes "no reachable deadlock" a target too.
	DeadlockFree bool

	// Keep and KeepLTL have formulas of CTL and of LTL that hold and must go on
	// holding. So must the model's own specs that hold, unless NoKeep is set.
	Keep, KeepLTL []string
	NoKeep        bool
	// Protect has expressions for steps that may not be removed.
	Protect []string
	// Env names the variables and inputs whose values the environment picks.
	Env []string
	// Strict accepts no repair under which a target or a kept spec comes to hold
	// vacuously.
	Strict bool

	// Allow, if zero, is every kind of edit, except that Best and Exact do not
	// relabel a model whose atoms are facts about variables.
	Allow     Allow
	Strategy  Strategy  // Best if empty
	Objective Objective // Reachable if empty

	// Alternatives is how many different repairs to list at most, and Pick is the
	// one to return, from 1. Both are 1 if zero.
	Alternatives, Pick int
	// MaxNewStates caps the states that Exact may add. Zero stands for
	// DefaultMaxNewStates, and a negative number for none.
	MaxNewStates int

	hopeful bool // see problem.Problem
}

// DefaultMaxNewStates is the cap on new states if Options sets none.
const DefaultMaxNewStates = 8

// These are wrapped by the errors for options that do not suit the model.
var (
	// ErrNoTarget is for a model with no spec that can be repaired, and none in Specs.
	ErrNoTarget = pose.ErrNoTarget
	// ErrNotHeld is for a formula in Keep that is false.
	ErrNotHeld = pose.ErrNotHeld
	// ErrNoVariables is for Env with an explicit model.
	ErrNoVariables = pose.ErrNoVariables
)

// withDefaults checks o, and fills in what it leaves open.
func (o Options) withDefaults(m *symbolic.Kripke) (Options, error) {
	o.Strategy, o.Objective = cmp.Or(o.Strategy, Best), cmp.Or(o.Objective, Reachable)
	switch {
	case !slices.Contains([]Strategy{Best, Paper, Exact}, o.Strategy):
		return o, fmt.Errorf("unknown strategy %q: use best, paper or exact", o.Strategy)
	case o.Objective != Reachable && o.Objective != Edits:
		return o, fmt.Errorf("unknown objective %q: use reachable or edits", o.Objective)
	case o.Alternatives < 0 || o.Pick < 0:
		return o, errors.New("alternatives are counted from 1")
	case o.Alternatives > 0 && o.Pick > o.Alternatives:
		return o, fmt.Errorf("cannot pick repair %d of %d alternatives", o.Pick, o.Alternatives)
	}
	o.Pick = max(o.Pick, 1)
	o.Alternatives = max(o.Alternatives, o.Pick)
	if o.Allow == (Allow{}) {
		// To relabel an atom such as pc = critical changes what the spec says, and
		// not what the system does.
		o.Allow = Allow{Add: true, Remove: true, States: true, Relabel: m.Explicit() || o.Strategy == Paper}
	}
	return o, nil
}

// request returns the part of o that says what counts as a repair.
func (o Options) request() pose.Request {
	return pose.Request{
		Selection: symbolic.Selection{Specs: o.Specs, LTL: o.LTL, Only: o.Only}, DeadlockFree: o.DeadlockFree,
		Keep: o.Keep, KeepLTL: o.KeepLTL, NoKeep: o.NoKeep, Protect: o.Protect, Env: o.Env, Strict: o.Strict,
		Hopeful: o.hopeful, Allow: problem.Allow(o.Allow), CountEdits: o.Objective == Edits,
	}
}

package smv

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/replay"
)

// mostLemmas is where tracking predicates gives way to revealing their variables.
const mostLemmas = 400

// A refiner abstracts the text again and again, for some of the goals.
type refiner struct {
	*inquiry
	own []*goal

	// shown and lemmas are for the next abstraction, and revealed is what is new in it.
	shown    map[*flat.Variable]bool
	lemmas   []hide.Lemma
	revealed []Revelation
	stale    bool // the last abstraction lacks some of that
	// base is the last abstraction, and model the same with the added specs.
	base, model *Model
	rounds      []Round
	// withoutData is r as it was before it revealed any data, if it has.
	withoutData *refiner
}

// A goal is a spec to decide.
type goal struct {
	title string
	// number is that of a spec that the report has, and else 0.
	number  int
	skipped bool
	// source has the atoms of the spec, if it has any.
	source *flat.Spec
	spec   func(*Model) (*symbolic.Kripke, symbolic.Spec)
	// doubts, if set, stands in for Kripke.Doubts.
	doubts func(*symbolic.Kripke) symbolic.States

	verdict symbolic.Truth
	run     *symbolic.Trace
}

func fixed(spec symbolic.Spec) func(*Model) (*symbolic.Kripke, symbolic.Spec) {
	return func(m *Model) (*symbolic.Kripke, symbolic.Spec) { return m.kripke, spec }
}

func (g *goal) isOpen() bool { return !g.skipped && g.verdict == symbolic.Unknown }

func (g *goal) terms() []*flat.Term {
	if g.source == nil {
		return nil
	}
	return g.source.Conditions
}

// narrow returns those of some variables that are not data.
func (q *inquiry) narrow(variables []*flat.Variable) []*flat.Variable {
	return slices.DeleteFunc(slices.Clone(variables), func(v *flat.Variable) bool { return v.Domain.Bits() >= q.wide() })
}

func (q *inquiry) wide() int { return cmp.Or(q.options.wide, hide.Wide) }

// reveal shows some variables in the next abstraction, and reports whether any is new.
func (r *refiner) reveal(variables []*flat.Variable, reason string) bool {
	var names []string
	for _, v := range variables {
		if !r.shown[v] && !v.Term.Known {
			r.shown[v], names = true, append(names, v.Name)
		}
	}
	if names != nil {
		r.revealed, r.stale = append(r.revealed, Revelation{names, reason}), true
	}
	return names != nil
}

// decide refines until no goal is open. It reveals data only if it may.
func (r *refiner) decide(ctx context.Context, goals []*goal, data bool) error {
	for {
		if r.stale || r.model == nil {
			if err := r.abstract(ctx); err != nil {
				return err
			}
		}
		err := r.model.kripke.Space().Run(ctx, func() error {
			r.round(ctx, goals, data)
			return context.Cause(ctx)
		})
		r.record()
		switch {
		case err != nil:
			return err
		case r.stale:
		case slices.ContainsFunc(goals, (*goal).isOpen):
			return ErrUndecided
		default:
			return nil
		}
	}
}

// abstract builds the next abstraction.
func (r *refiner) abstract(ctx context.Context) error {
	m := *r.text
	m.hiding = hide.New(r.text.flat, r.shown, r.wide(), r.conditions...)
	if r.ask.NeverWhole && len(m.hiding.Hidden())+len(m.hiding.Unknowns) == 0 {
		return ErrUndecided
	}
	if len(r.revealed) > 0 {
		r.lemmas = replay.Valid(ctx, m.hiding, r.lemmas)
	}
	m.flat, m.hiding.Lemmas = m.hiding.Model, r.lemmas
	m.hiding.DeadlockFree = r.goals[len(r.goals)-1].verdict == symbolic.True
	if err := encodeAll(ctx, r.options, &m); err != nil {
		return err
	}
	m.warnings = r.text.warnings // the order file was not written for this model
	extended, _, err := symbolic.Selection{Specs: r.ask.Specs, LTL: r.ask.LTL}.Apply(ctx, &m)
	if err != nil {
		return err
	}
	r.base, r.model = &m, extended.(*Model)
	r.reveal(slices.DeleteFunc(slices.Clone(r.text.flat.Variables), func(v *flat.Variable) bool { return !m.hiding.Visible(v) }),
		"it is chosen freely, or in a circle")
	round := Round{First: len(r.rounds) == 0, Revealed: r.revealed, Lemmas: len(r.lemmas)}
	for _, u := range m.hiding.Unknowns {
		round.Unknowns = append(round.Unknowns, u.Variable.Name)
	}
	r.rounds, r.revealed, r.stale = append(slices.Clip(r.rounds), round), nil, false
	return nil
}

// fork returns a refiner that goes on from where r is, and leaves r alone.
func (r *refiner) fork() *refiner {
	other := *r
	other.shown, other.rounds = maps.Clone(r.shown), slices.Clone(r.rounds)
	return &other
}

// record notes the verdicts so far in the last round.
func (r *refiner) record() {
	round := &r.rounds[len(r.rounds)-1]
	round.Verdicts = nil
	for _, g := range r.own {
		if g.number > 0 && !g.skipped {
			round.Verdicts = append(round.Verdicts, g.verdict)
		}
	}
}

// round decides what the present abstraction can, and looks for a finer one for the
// rest. Data is revealed last, since it may never be explored.
func (r *refiner) round(ctx context.Context, goals []*goal, data bool) {
	for _, g := range goals {
		if g.isOpen() && g.proved(r.model) {
			g.verdict = symbolic.True
			r.witness(ctx, g)
		}
	}
	var lastResort func()
	for _, g := range goals {
		if !g.isOpen() {
			continue
		}
		k, spec := g.spec(r.model)
		run, replayer := r.refute(ctx, g, k, spec)
		if run != nil {
			g.verdict, g.run = symbolic.False, run
			continue
		}
		refined, costly := r.refine(ctx, g, replayer)
		if refined {
			return
		}
		if data && lastResort == nil && len(costly) > 0 {
			lastResort = func() { r.reveal(costly[:1], "no predicate of it decides "+g.title) }
		}
	}
	if lastResort != nil && ctx.Err() == nil {
		r.withoutData = cmp.Or(r.withoutData, r.fork())
		lastResort()
	}
}

func (g *goal) proved(m *Model) bool {
	k, spec := g.spec(m)
	if g.doubts != nil {
		return g.doubts(k).IsEmpty()
	}
	return k.Doubts(spec).IsEmpty()
}

// refute returns a real counterexample with all the variables, if it finds one.
func (r *refiner) refute(ctx context.Context, g *goal, k *symbolic.Kripke, spec symbolic.Spec) (*symbolic.Trace, *replay.Replayer) {
	replayer := &replay.Replayer{
		Model: r.model.hiding, Space: replay.Space{Space: k.Space(), Layout: r.model.layout},
		Atoms: g.atoms(k, spec), Linear: spec.Kind == symbolic.LTL,
	}
	run := k.Refute(spec, func(guide *symbolic.Trace) iter.Seq[*symbolic.Trace] { return replayer.Runs(ctx, guide) })
	if run == nil {
		return nil, replayer
	}
	whole := replayer.Concrete(r.concrete)
	whole.Facts = run.Facts
	return whole, replayer
}

func (g *goal) atoms(k *symbolic.Kripke, spec symbolic.Spec) (atoms []replay.Atom) {
	switch {
	case g.source == nil:
		return nil
	case g.source.OnSteps:
		return []replay.Atom{{Term: g.source.Conditions[0], Where: spec.Steps.Node()}}
	}
	names := spec.Formula.Atoms()
	for _, atom := range g.source.Atoms {
		switch {
		case !slices.Contains(names, atom.Name):
		case atom.OnStep():
			atoms = append(atoms, replay.Atom{Term: atom.Term, Where: k.StepLabel(atom.Name).Node()})
		default:
			atoms = append(atoms, replay.Atom{Term: atom.Term, Where: k.Label(atom.Name).Node()})
		}
	}
	return atoms
}

// witness gives a spec that holds a real run that shows it, if that was asked for.
func (r *refiner) witness(ctx context.Context, g *goal) {
	if k, spec := g.spec(r.model); r.ask.Witness && g.number > 0 && spec.Kind == symbolic.CTL && k.Witness(spec) != nil {
		spec.Formula = ctl.Not(spec.Formula)
		g.run, _ = r.refute(ctx, g, k, spec)
	}
}

// refine makes the abstraction finer for a goal in the cheapest way that may help. If
// only data is left to reveal, it returns that instead, the likeliest first.
func (r *refiner) refine(ctx context.Context, g *goal, replayer *replay.Replayer) (refined bool, data []*flat.Variable) {
	if k, spec := g.spec(r.model); spec.Kind == symbolic.CTL && replayer.Spurious == nil && k.Holds(spec) {
		// It is a witness that may be false.
		spec.Formula = ctl.Not(spec.Formula)
		_, replayer = r.refute(ctx, g, k, spec)
	}
	m := r.model.hiding
	frontier := m.Frontier(g.terms()...)
	slices.SortStableFunc(frontier, func(a, b *flat.Variable) int { return a.Domain.Bits() - b.Domain.Bits() })
	blamed := replayer.Blame(ctx, frontier)
	if r.reveal(r.narrow(blamed), "its assignments rule out an abstract run for "+g.title) {
		return true, nil
	}
	if len(r.lemmas) < mostLemmas {
		if lemmas := replayer.Learn(ctx); len(lemmas) > 0 {
			r.lemmas, r.stale = slices.Concat(r.lemmas, lemmas), true
			return true, nil
		}
	}
	if ctx.Err() != nil { // the cheaper ways were cut short
		return false, nil
	}
	unknown := g.title + " depends on it, and is unknown"
	return r.reveal(r.narrow(frontier), unknown) || r.reveal(r.narrow(m.Cone(g.terms()...)), unknown), slices.Concat(blamed, frontier)
}

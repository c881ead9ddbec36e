package replay

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/unroll"
)

// A prover decides which lemmas hold in an abstraction.
type prover struct {
	*hide.Model
	meanings map[string]hide.Unknown
}

func newProver(m *hide.Model) prover {
	p := prover{m, map[string]hide.Unknown{}}
	for _, x := range m.Meanings() {
		p.meanings[x.Variable.Name] = x
	}
	return p
}

// proves reports whether the assignments of the hidden variables bear out a lemma.
func (p prover) proves(ctx context.Context, l hide.Lemma) bool {
	u := p.with(l.Values, unroll.Options{Anywhere: l.Scope != hide.InitialState, Free: p.Visible})
	_, none := find(ctx, u, workPerLemma)
	return none
}

// with returns the runs that start with some values.
func (p prover) with(values []hide.Value, options unroll.Options) *unroll.Unrolling {
	if options.Fixed == nil {
		options.Fixed = map[unroll.Moment]*big.Int{}
	}
	timeOf := map[bool]int{true: 1}
	for _, value := range values {
		if x := p.meanings[value.Name]; x.IsVariable() {
			options.Fixed[unroll.Moment{Variable: x.Variable, Time: timeOf[value.Next]}] = value.Code
		}
	}
	u := unroll.New(p.Concrete, options)
	for _, value := range values {
		x := p.meanings[value.Name]
		u.Require(u.Is(u.Code(x.Term, x.Variable.Domain, timeOf[value.Next]), value.Code))
	}
	return u
}

// Valid returns those of some lemmas that hold in an abstraction.
func Valid(ctx context.Context, m *hide.Model, lemmas []hide.Lemma) []hide.Lemma {
	p := newProver(m)
	return slices.DeleteFunc(slices.Clone(lemmas), func(l hide.Lemma) bool {
		// A name that has come to mean a term of another type may lack the value.
		return !p.fits(l) || !p.proves(ctx, l)
	})
}

func (p prover) fits(l hide.Lemma) bool {
	return !slices.ContainsFunc(l.Values, func(value hide.Value) bool {
		x, ok := p.meanings[value.Name]
		return !ok || value.Code.BitLen() > x.Variable.Domain.Bits() ||
			x.Variable.Kind == syntax.Input && (value.Next || l.Scope != hide.EveryStep) || x.Variable.Kind == syntax.Frozen && value.Next
	})
}

// longestStudied is how many states of a guide are searched for lemmas. A longer one
// counts, and a few lemmas will not stop it.
const longestStudied = 200

// Learn returns new lemmas that rule out states and single steps of the Spurious guide.
// Failing that, they rule out the ways in which an unknown could turn a guide aside.
func (r *Replayer) Learn(ctx context.Context) []hide.Lemma {
	if r.first == nil || !slices.ContainsFunc(r.Model.Unknowns, func(x hide.Unknown) bool { return !x.IsVariable() }) {
		return nil
	}
	l := &learner{Replayer: r, prover: newProver(r.Model), ctx: ctx}
	cubes := cubesOf(cmp.Or(r.Spurious, r.first))
	codes := r.codesOf(cubes[:min(len(cubes), longestStudied)])
	if r.Spurious != nil {
		l.along(codes)
	}
	if len(l.lemmas) == 0 {
		l.beside(codes)
	}
	return l.lemmas
}

type learner struct {
	*Replayer
	prover prover
	ctx    context.Context
	lemmas []hide.Lemma
}

func (l *learner) along(codes []moment) {
	impossible := make([]bool, len(codes))
	for time := range codes {
		state := l.values(codes[time], nil)
		switch impossible[time] = l.learn(hide.EveryState, state); {
		case impossible[time]:
		case time == 0:
			l.learn(hide.InitialState, state)
		case !impossible[time-1]:
			l.learn(hide.EveryStep, l.values(codes[time-1], codes[time]))
		}
	}
}

func (l *learner) beside(codes []moment) {
	for time := 1; time < len(codes); time++ {
		for _, x := range l.Model.Unknowns {
			if v := x.Variable; v.Kind == syntax.State && v.Domain.Type.Kind == flat.Boolean && !x.IsVariable() {
				other := slices.Clone(codes[time])
				other[v.Index] = new(big.Int).Xor(other[v.Index], big.NewInt(1))
				if !l.learn(hide.EveryState, l.values(other, nil)) {
					l.learn(hide.EveryStep, l.values(codes[time-1], other))
				}
			}
		}
	}
}

// learn reports whether some values never go together, and keeps why if that is new.
func (l *learner) learn(scope hide.Scope, values []hide.Value) bool {
	known := func(lemma hide.Lemma) bool { return lemma.Scope == scope && covers(lemma, values) }
	if slices.ContainsFunc(l.lemmas, known) || slices.ContainsFunc(l.Model.Lemmas, known) {
		return true
	}
	holds := func(values []hide.Value) bool {
		return l.prover.proves(l.ctx, hide.Lemma{Scope: scope, Values: values})
	}
	if !holds(values) {
		return false
	}
	l.lemmas = append(l.lemmas, l.prover.variations(l.ctx, hide.Lemma{Scope: scope, Values: minimal(values, holds)})...)
	return true
}

func covers(l hide.Lemma, values []hide.Value) bool {
	return !slices.ContainsFunc(l.Values, func(a hide.Value) bool {
		return !slices.ContainsFunc(values, func(b hide.Value) bool { return a.Name == b.Name && a.Next == b.Next && a.Code.Cmp(b.Code) == 0 })
	})
}

// values lists those of the narrow variables in a state or, if there is a next one,
// in the step. The unknowns come first, as a lemma is about them.
func (r *Replayer) values(now, next moment) []hide.Value {
	var unknowns, others []hide.Value
	for _, x := range r.Model.Meanings() {
		v, list := x.Variable, &unknowns
		if x.IsVariable() {
			list = &others
		}
		if r.Model.IsWide(v.Domain) && v.Domain.Bits() > 1 || v.Kind == syntax.Input && next == nil {
			continue
		}
		if *list = append(*list, hide.Value{Name: v.Name, Code: now[v.Index]}); next != nil && v.Kind == syntax.State {
			*list = append(*list, hide.Value{Name: v.Name, Next: true, Code: next[v.Index]})
		}
	}
	return append(unknowns, others...)
}

// variations returns a lemma, and those that hold with another value of one of its
// enumerations: most states of a controller leave a register alone.
func (p prover) variations(ctx context.Context, l hide.Lemma) []hide.Lemma {
	lemmas := []hide.Lemma{l}
	for i, value := range l.Values {
		d := p.meanings[value.Name].Variable.Domain
		if d.Type.Kind == flat.Word || d.Size() <= 2 {
			continue
		}
		for code := range d.Size() {
			other := hide.Lemma{Scope: l.Scope, Values: slices.Clone(l.Values)}
			if other.Values[i].Code = big.NewInt(code); code != value.Code.Int64() && p.proves(ctx, other) {
				lemmas = append(lemmas, other)
			}
		}
	}
	return lemmas
}

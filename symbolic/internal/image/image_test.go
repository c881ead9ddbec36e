package image

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A world is a random model, with the means to compute on it as one BDD.
type world struct {
	*rand.Rand
	m                     *bdd.Manager
	vars                  []Variable
	current, next, inputs []bdd.Var
	valid                 bdd.Node
}

func newWorld(seed uint64, stateVars int) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 2)), m: bdd.New()}
	w.m.AutoReorder(seed%2 == 0)
	w.inputs, w.valid = w.m.NewVars(3), w.m.True()
	w.vars = []Variable{{Bits: w.inputs[:2]}, {Bits: w.inputs[2:]}}
	for range stateVars {
		a, b := w.m.NewVars(2), w.m.NewVars(2)
		v := Variable{Bits: []bdd.Var{a[0], b[0]}, Next: []bdd.Var{a[1], b[1]}}
		if w.IntN(2) == 0 {
			v.Valid = w.m.FromRows(v.Bits, []uint64{0, 1, 2})
			w.valid = w.valid.And(v.Valid)
		}
		w.vars, w.current, w.next = append(w.vars, v), append(w.current, v.Bits...), append(w.next, v.Next...)
	}
	return w
}

// function returns a random function of n of the bits, true with the given chance.
func (w *world) function(bits []bdd.Var, n int, chance float64) bdd.Node {
	var some []bdd.Var
	for _, i := range w.Perm(len(bits))[:n] {
		some = append(some, bits[i])
	}
	var rows []uint64
	for row := range uint64(1) << n {
		if w.Float64() < chance {
			rows = append(rows, row)
		}
	}
	return w.m.FromRows(some, rows)
}

// parts lets each variable move under one value of the scheduler's bits, or
// always if there are none.
func (w *world) parts(scheduler []bdd.Var) []bdd.Node {
	parts := []bdd.Node{w.primed(w.valid)}
	for i, v := range w.vars[2:] {
		var move, stay []bdd.Node
		for j, b := range v.Next {
			move = append(move, w.m.Var(b).Iff(w.function(slices.Concat(w.current, w.inputs), 4, 0.5)))
			stay = append(stay, w.m.Var(b).Iff(w.m.Var(v.Bits[j])))
		}
		turn := w.m.True()
		if scheduler != nil && scheduler[0] != v.Bits[0] {
			turn = w.m.FromRows(scheduler, []uint64{uint64(i % 4)})
		}
		parts = append(parts, turn.Ite(w.m.And(move...), w.m.And(stay...)))
	}
	return parts
}

func (w *world) primed(f bdd.Node) bdd.Node { return f.Rename(w.m.Renaming(w.current, w.next)) }

func (w *world) post(all, from bdd.Node) bdd.Node {
	return all.AndExists(from, w.m.VarSet(slices.Concat(w.current, w.inputs)...)).Rename(w.m.Renaming(w.next, w.current))
}

func (w *world) pre(all, to bdd.Node) bdd.Node {
	return all.AndExists(w.primed(to), w.m.VarSet(slices.Concat(w.next, w.inputs)...))
}

func limit(z bdd.Node, step func(bdd.Node) bdd.Node) bdd.Node {
	for next := step(z); next != z; next = step(z) {
		z = next
	}
	return z
}

// compare checks every method of r against the single BDD all.
func (w *world) compare(t *testing.T, r *Relation, all bdd.Node) {
	t.Helper()
	few, many := w.function(w.current, 7, 0.03).And(w.valid), w.function(w.current, 4, 0.85).And(w.valid)
	label := w.function(slices.Concat(w.inputs, w.current[:2]), 2, 0.5)
	steps := all.And(many).And(w.primed(few))
	for _, c := range []struct {
		name      string
		got, want bdd.Node
	}{
		{"Post", r.Post(few), w.post(all, few)},
		{"Pre", r.Pre(few, many), w.pre(all, few).And(many)},
		{"PreVia", r.PreVia(label, few, many), w.pre(all.And(label), few).And(many)},
		{"Steps", r.Steps(many, few), steps},
		{"Pairs", r.Pairs(many, few), steps.Exists(w.m.VarSet(w.inputs...))},
		{"Forward", r.Forward(few, many), limit(few, func(z bdd.Node) bdd.Node { return z.Or(w.post(all, z).And(many)) })},
		{"Backward", r.Backward(few, many), limit(few, func(z bdd.Node) bdd.Node { return z.Or(w.pre(all, z).And(many)) })},
		{"Endless", r.Endless(many), limit(many, func(z bdd.Node) bdd.Node { return z.And(w.pre(all, z)) })},
	} {
		if c.got != c.want {
			t.Fatalf("%s differs from the monolithic relation", c.name)
		}
	}
}

// compareEdits compares r with all, before and after each of some edits.
func (w *world) compareEdits(t *testing.T, r *Relation, all bdd.Node) {
	t.Helper()
	for edit := range 3 {
		if w.IntN(3) == 0 {
			care := w.function(w.current, 5, 0.7)
			r, all = r.Confined(care), all.And(care)
		}
		w.compare(t, r, all)
		bits := slices.Concat(w.current, w.next, w.inputs[:len(w.inputs)*w.IntN(2)])
		domain, remove := w.function(w.current, 3, 0.9), w.function(bits, 3, 0.15)
		add := w.function(bits, 8, 0.01*float64(edit)).And(w.primed(w.valid))
		r, all = r.Edit(domain, remove, add), all.And(domain).Diff(remove).Or(add)
	}
	w.compare(t, r, all)
}

func TestAgainstMonolithicRelation(t *testing.T) {
	interleaved, clustered := 0, 0
	for seed := range uint64(18) {
		w := newWorld(seed, 4+int(seed%4))
		parts := w.parts([][]bdd.Var{nil, w.inputs[:2], w.current[:2]}[seed%3])
		r := New(w.m, w.vars, parts)
		w.compareEdits(t, r, w.m.And(parts...))
		if r.interleaved() {
			interleaved++
		} else if len(r.whole.view(local)[0].clusters) > 1 {
			clustered++
		}
	}
	if interleaved < 8 || clustered < 1 {
		t.Errorf("only %d models were split into events and %d into clusters", interleaved, clustered)
	}
}

func TestGuardedCommands(t *testing.T) {
	for seed := range uint64(6) {
		w := newWorld(seed, 6)
		all := w.m.False()
		for range 10 {
			command := w.function(slices.Concat(w.current, w.inputs), 3, 0.5)
			for i, v := range w.Perm(6) {
				for j, b := range w.vars[2+v].Next {
					value := w.m.Var(w.vars[2+v].Bits[j])
					if i < 2 {
						value = w.function(w.current, 2, 0.5)
					}
					command = command.And(w.m.Var(b).Iff(value))
				}
			}
			all = all.Or(command.And(w.primed(w.valid)))
		}
		r := New(w.m, w.vars, []bdd.Node{all})
		if w.compareEdits(t, r, all); !r.interleaved() {
			t.Errorf("seed %d: the commands were not told apart", seed)
		}
	}
}

func TestListed(t *testing.T) {
	for seed := range uint64(2) {
		w := newWorld(2*seed+1, 6)
		w.inputs, w.valid = nil, w.m.True()
		rows := make([]uint64, 3000<<(2*seed))
		for i := range rows {
			rows[i] = w.Uint64N(1 << 24)
		}
		all := w.m.FromRows(slices.Concat(w.current, w.next), rows)
		r := NewListed(w.m, []Variable{{Bits: w.current, Next: w.next}}, nil, all.Rows(slices.Concat(w.current, w.next)))
		if w.compareEdits(t, r, all); r.searchLists() == nil {
			t.Errorf("seed %d: no lists were made", seed)
		}
		add := w.m.FromRows(slices.Concat(w.current, w.next), []uint64{rows[0] ^ 1, rows[1] ^ 2})
		w.compare(t, r.Edit(w.m.True(), w.m.False(), add), all.Or(add))
	}
}

// A long path through states numbered at random is peeled off by its changes.
func TestEndlessOnALongPath(t *testing.T) {
	w := newWorld(1, 6)
	path := w.Perm(1 << 12)[:2000]
	var steps, states []uint64
	for i, s := range path {
		states = append(states, uint64(s))
		if i > 0 {
			steps = append(steps, uint64(path[i-1]<<12|s))
		}
	}
	steps = append(steps, uint64(path[500]<<12|path[400]))
	all := w.m.FromRows(slices.Concat(w.current, w.next), steps)
	r := New(w.m, []Variable{{Bits: w.current, Next: w.next}}, []bdd.Node{all})
	if r.Endless(w.m.FromRows(w.current, states)) != w.m.FromRows(w.current, states[:501]) {
		t.Error("the endless states are not those up to the end of the loop")
	}
}

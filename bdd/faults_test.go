package bdd

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dalzilio/rudd"
)

// Each test here shows a fault on bare rudd, and then that a Manager does not
// have it. When the first half fails, rudd has been mended.

func bare(t *testing.T, vars int) *rudd.BDD {
	t.Helper()
	b, err := rudd.New(vars, rudd.Maxnodesize(1000))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// keep disarms the finalizer of h, which would race with the test.
func keep(h rudd.Node) rudd.Node {
	runtime.SetFinalizer((*int)(h), nil)
	return h
}

// bareEquality and equality return x[i] = x[n+i] for all i < n, which takes
// about 3 * 2^n nodes.
func bareEquality(b *rudd.BDD, n int) rudd.Node {
	f := b.True()
	for i := range n {
		f = keep(b.And(f, keep(b.Equiv(b.Ithvar(i), b.Ithvar(n+i)))))
	}
	return f
}

func equality(m *Manager, x, y []Var) Node {
	f := m.True()
	for i := range x {
		f = f.And(m.Var(x[i]).Iff(m.Var(y[i])))
	}
	return f
}

// inChild runs fn in a process of its own, where a race cannot fail this test,
// and returns what that printed.
func inChild(t *testing.T, fn func()) string {
	t.Helper()
	if os.Getenv("BDD_TEST_CHILD") != "" {
		fn()
		t.SkipNow()
	}
	cmd := exec.Command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "BDD_TEST_CHILD=1")
	out, _ := cmd.CombinedOutput()
	return string(out)
}

func runFinalizers() {
	for range 3 {
		runtime.GC()
		time.Sleep(10 * time.Millisecond)
	}
}

func TestLiveNodeIsNotFreed(t *testing.T) {
	out := inChild(t, func() {
		b := bare(t, 20)
		held := make([]rudd.Node, 1100)
		for i := range held {
			held[i] = b.And(b.Ithvar(0), b.Ithvar(1))
		}
		last := held[len(held)-1]
		clear(held)
		runFinalizers()
		bareEquality(b, 10)
		if b.Satcount(last).Int64() != 1<<18 {
			t.Log("node lost")
		}
	})
	if !strings.Contains(out, "node lost") {
		t.Errorf("bare rudd kept the node:\n%s", out)
	}

	m := New()
	x := m.NewVars(24)
	held := make([]Node, 1100)
	for i := range held {
		held[i] = m.Var(x[0]).And(m.Var(x[1]))
	}
	last := held[len(held)-1]
	clear(held)
	runFinalizers()
	equality(m, x[:12], x[12:])
	if got := last.Rows(x[:2]); m.epoch == 1 || !slices.Equal(got, []uint64{3}) {
		t.Errorf("in kernel number %d, x0 & x1 holds on %v", m.epoch, got)
	}
}

// The race detector finds rudd's two races only under some schedules, so the next
// two tests have no half on bare rudd. They put a Manager under the load that
// shows the races, and the detector fails them if it has one.

func TestFinalizersDoNotRace(t *testing.T) {
	if !raceDetector() {
		t.Skip("needs -race")
	}
	m := New()
	x := m.NewVars(8)
	var collections sync.WaitGroup
	for i := range 5000 {
		f, g := m.Var(x[i%4]), m.Var(x[4+i/4%4])
		if f.And(g).Or(f) != f {
			t.Fatalf("in round %d, f & g | f is not f", i)
		}
		if i%500 == 0 {
			collections.Go(runFinalizers)
		}
		runtime.Gosched()
	}
	collections.Wait()
}

func TestRenamingsDoNotRace(t *testing.T) {
	if !raceDetector() {
		t.Skip("needs -race")
	}
	var managers sync.WaitGroup
	for range 2 {
		m := New()
		x := m.NewVars(200)
		managers.Go(func() {
			for i := range x[1:] {
				if m.Var(x[i]).Rename(m.Renaming(x[i:i+1], x[i+1:i+2])) != m.Var(x[i+1]) {
					t.Errorf("variable %d was not renamed", i)
				}
				runtime.Gosched()
			}
		})
	}
	managers.Wait()
}

func TestDiff(t *testing.T) {
	b := bare(t, 4)
	if keep(b.Apply(b.False(), b.Ithvar(2), rudd.OPdiff)) == b.False() {
		t.Error("bare rudd got false - x2 right")
	}
	m := New()
	x := m.NewVars(4)
	if got := m.Var(x[0]).And(m.Var(x[1])).Diff(m.Var(x[2])).Rows(x); !slices.Equal(got, []uint64{12, 13}) {
		t.Errorf("(x0 & x1) - x2 holds on %v", got)
	}
}

func TestPickStopsAtOneAssignment(t *testing.T) {
	b, calls := bare(t, 8), 0
	_ = b.Allsat(func([]int) error { calls++; return errors.New("stop") }, bareEquality(b, 4))
	if calls == 1 {
		t.Error("bare rudd stopped when told")
	}
	m := New()
	x, parity := m.NewVars(200), m.False()
	for _, v := range x {
		parity = parity.Xor(m.Var(v))
	}
	if got := parity.Pick(x); slices.Index(got, true) != 199 {
		t.Errorf("the least of 2^199 assignments is %v", got)
	}
}

func TestSizeLimit(t *testing.T) {
	b := bare(t, 24)
	if bareEquality(b, 12); b.Errored() {
		t.Error("bare rudd kept to Maxnodesize")
	}
	m := New()
	x := m.NewVars(80)
	ctx, cancel := WithMemoryLimit(context.Background(), 8<<20)
	defer cancel()
	if err := m.Run(ctx, func() error { equality(m, x[:40], x[40:]); return nil }); !errors.Is(err, ErrMemory) {
		t.Errorf("2^40 nodes in 8 MiB: %v", err)
	}
}

func TestExistsOverNothing(t *testing.T) {
	b := bare(t, 2)
	if b.Exist(b.Ithvar(0), b.Makeset(nil)) != nil {
		t.Error("bare rudd quantified over no variables")
	}
	m := New()
	f := m.Var(m.NewVars(1)[0])
	if f.Exists(m.VarSet()) != f || f.Forall(VarSet{}) != f {
		t.Error("quantifying nothing changed the function")
	}
}

func TestRenamingSwaps(t *testing.T) {
	if _, err := bare(t, 2).NewReplacer([]int{0, 1}, []int{1, 0}); err == nil {
		t.Error("bare rudd accepted a swap")
	}
	m := New()
	v := m.NewVars(2)
	x, y := m.Var(v[0]), m.Var(v[1])
	if x.Diff(y).Rename(m.Renaming(v, []Var{v[1], v[0]})) != y.Diff(x) {
		t.Error("the swap of x - y is not y - x")
	}
}

func TestVariablesCanBeAdded(t *testing.T) {
	if bare(t, 2).Ithvar(2) != nil {
		t.Error("bare rudd added a variable")
	}
	m := New()
	first := m.NewVars(1)
	f := m.Var(first[0])
	below, above := m.NewVars(500), m.NewTopVars(500)
	if !slices.Equal(m.Order(), slices.Concat(above, first, below)) || f != m.Var(first[0]) {
		t.Error("adding variables disturbed the order or a node")
	}
}

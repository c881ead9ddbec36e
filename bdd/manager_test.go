package bdd

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

func raceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// queens returns the placings of n queens, and the squares.
func queens(m *Manager, n int) (Node, []Var) {
	var squares []Var
	for range n * n {
		squares = append(squares, m.NewVars(1)...)
	}
	board := m.True()
	for row := range n {
		some := m.False()
		for col := range n {
			alone := m.Var(squares[row*n+col])
			for i, v := range squares {
				if r, c := i/n-row, i%n-col; (r != 0 || c != 0) && (r == 0 || c == 0 || r == c || r == -c) {
					alone = alone.Diff(m.Var(v))
				}
			}
			some = some.Or(alone)
		}
		board = board.And(some)
	}
	return board, squares
}

func TestManagersSideBySideAgree(t *testing.T) {
	var wg sync.WaitGroup
	var work [2]int64
	var orders [2][]Var
	for i := range work {
		wg.Go(func() {
			m := New()
			m.AutoReorder(true)
			board, squares := queens(m, 7)
			if got := board.Count(m.VarSet(squares...)); got.Int64() != 40 {
				t.Errorf("7 queens have %v placings", got)
			}
			work[i], orders[i] = m.Work(), m.Order()
		})
	}
	wg.Wait()
	for i := range work {
		if work[i] != work[0] || !slices.Equal(orders[i], orders[0]) {
			t.Errorf("the same calls gave work %v and orders %v", work, orders)
		}
	}
}

func TestDroppedNodesAreReclaimed(t *testing.T) {
	m := New()
	x := m.NewVars(60)
	kept := equality(m, x[:4], x[4:8])
	for i := 0; i < 30; i++ {
		equality(m, x[i%20:][:13], x[33+i/20:][:13])
	}
	if m.epoch < 4 || m.k.Slots() > 4*smallSlots || kept != equality(m, x[:4], x[4:8]) {
		t.Errorf("after %d work the table has %d slots, or a kept node changed", m.Work(), m.k.Slots())
	}
}

func TestSiftingFindsTheInterleavedOrder(t *testing.T) {
	m := New()
	m.AutoReorder(true)
	var x, partner []Var
	for range 48 {
		pair := m.NewVars(2)
		x, partner = append(x, pair[0]), append(partner, pair[1])
	}
	var f Node
	if !m.Try(1<<21, func() { f = equality(m, x[:24], x[24:]) }) {
		t.Fatal("2^24 nodes were not reordered away")
	}
	if got := f.Count(m.VarSet(x...)); got.Int64() != 1<<24 {
		t.Errorf("Count = %v", got)
	}
	for i, v := range x {
		if m.level[partner[i]] != m.level[v]+1 {
			t.Fatalf("a pair was parted: %v", m.Order())
		}
	}
}

func TestAnOrderThatSiftingSpoiledIsGivenUp(t *testing.T) {
	m := New()
	var even, odd []Var
	for range 30 {
		even, odd = append(even, m.NewVars(1)...), append(odd, m.NewVars(1)...)
	}
	first := m.Order()
	// As sifting might leave it, with no credit to sift again.
	m.SetOrder(slices.Concat(even[:13], odd[:13]))
	m.first, m.moved, m.paidTo, m.fruitless = first, true, 1, 40
	f := equality(m, even, odd)
	m.AutoReorder(true)
	if m.collect(0); !slices.Equal(m.Order(), first) || f.Size() != 3*len(even) {
		t.Errorf("%d nodes in the order %v", f.Size(), m.Order())
	}
}

func TestTry(t *testing.T) {
	m := New()
	x := m.NewVars(80)
	blowUp := func() { equality(m, x[:40], x[40:]) }
	outer := m.Try(1<<20, func() {
		if m.Try(1000, blowUp) {
			t.Error("an inner limit was ignored")
		}
	})
	if !outer || m.Try(1000, func() { m.Try(unlimited, blowUp); t.Error("an outer limit was ignored") }) {
		t.Error("the wrong call gave up")
	}
}

func TestTryStopsInsideOneOperation(t *testing.T) {
	m := New()
	x := m.NewVars(48)
	f, g := equality(m, x[:12], x[24:36]), equality(m, x[12:24], x[36:])
	before := m.Work()
	if m.Try(1000, func() { f.And(g) }) || m.Work()-before > 1<<20 {
		t.Errorf("a product of 2^24 nodes took %d work", m.Work()-before)
	}
}

func TestRunReturnsTheCause(t *testing.T) {
	m, cause := New(), errors.New("enough")
	v := m.NewVars(1)[0]
	ctx, cancel := context.WithCancelCause(context.Background())
	err := m.Run(ctx, func() error {
		return m.Run(context.Background(), func() error {
			cancel(cause)
			m.Var(v)
			return errors.New("the operation ran")
		})
	})
	if !errors.Is(err, cause) || m.Context() != context.Background() || m.Var(v).IsFalse() {
		t.Errorf("Run = %v, or the manager did not recover", err)
	}
	if err := m.Run(t.Context(), func() error { return cause }); !errors.Is(err, cause) {
		t.Errorf("Run = %v, want the error of fn", err)
	}
}

func TestInnerRunEndsAlone(t *testing.T) {
	m := New()
	x := m.NewVars(80)
	err := m.Run(t.Context(), func() error {
		ctx, cancel := context.WithTimeout(m.Context(), 10*time.Millisecond)
		defer cancel()
		if err := m.Run(ctx, func() error { equality(m, x[:40], x[40:]); return nil }); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("inner Run = %v", err)
		}
		if got := equality(m, x[:1], x[1:2]).Rows(x[:2]); !slices.Equal(got, []uint64{0, 3}) {
			t.Errorf("afterwards x0 = x1 holds on %v", got)
		}
		return nil
	})
	if err != nil {
		t.Errorf("outer Run = %v", err)
	}
}

func TestRunPassesOnPanicsAndGoexit(t *testing.T) {
	outcome := func(fn func()) (r any, returned bool) {
		var wg sync.WaitGroup
		wg.Go(func() {
			defer func() { r = recover() }()
			_ = New().Run(t.Context(), func() error { fn(); return nil })
			returned = true
		})
		wg.Wait()
		return r, returned
	}
	if r, _ := outcome(func() { panic("mine") }); r != "mine" {
		t.Errorf("recovered %v", r)
	}
	if r, returned := outcome(runtime.Goexit); r != nil || returned {
		t.Errorf("after Goexit: recovered %v, returned %v", r, returned)
	}
}

func BenchmarkQueens(b *testing.B) {
	for b.Loop() {
		queens(New(), 10)
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		New()
	}
}

func BenchmarkSmallOperation(b *testing.B) {
	m := New()
	x := m.NewVars(2)
	f, g := m.Var(x[0]), m.Var(x[1])
	for b.Loop() {
		f.And(g)
	}
}

func TestManagersShareTheMemoryLimit(t *testing.T) {
	const most = 1 << 23 // slots
	ctx, cancel := WithMemoryLimit(t.Context(), most*kernel.SlotBytes*3/2)
	defer cancel()
	slots := func(m *Manager) (n int) {
		_ = m.Run(ctx, func() error { n = m.affordable(2*most, 1); return nil })
		return n
	}
	first, second := New(), New()
	if a, b := slots(first), slots(second); a != most || b != most/8 {
		t.Errorf("side by side, the managers got %d and %d slots", a, b)
	}
	runtime.KeepAlive(first)
	if runtime.GC(); slots(second) != most {
		t.Error("a manager that was dropped kept its share")
	}
}

func TestSpareMemoryIsGivenUpFirst(t *testing.T) {
	const most = 1 << 23 // slots
	ctx, cancel := WithMemoryLimit(t.Context(), most*kernel.SlotBytes*3/2)
	defer cancel()
	slots := func(ctx context.Context, m *Manager, want, least int) (n int) {
		_ = m.Run(ctx, func() error { n = m.affordable(want, least); return nil })
		return n
	}
	greedy, release := WithSpareMemory(ctx)
	defer release()
	if slots(greedy, New(), most, most/2); !errors.Is(context.Cause(greedy), ErrMemory) || ctx.Err() != nil {
		t.Errorf("too large a spare table ended its job with %v, and the rest with %v", greedy.Err(), ctx.Err())
	}
	spare, release := WithSpareMemory(ctx)
	defer release()
	first, second := New(), New()
	if a, b := slots(spare, second, most, 1), slots(ctx, first, most/2, 1); a != most/4 || b != most/2 || spare.Err() != nil {
		t.Errorf("side by side, the managers got %d and %d slots, and the error %v", a, b, spare.Err())
	}
	if got := slots(ctx, first, most, 1); got != most || !errors.Is(context.Cause(spare), ErrMemory) {
		t.Errorf("the first manager grew to %d slots, and the spare job has the error %v", got, spare.Err())
	}
	runtime.KeepAlive(second)
}

package family

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// A graph is a model given state by state. Every state is reachable, and the
// spec is AG (p -> q).
type graph struct {
	about   string
	initial []int
	states  []vertex // numbered from 1
}

type vertex struct {
	p, q bool
	next []int
}

// afs1Ext is the AFS1 structure of the paper's section 7. Each extension gives
// the client one more way to ask for the file: a copy of the states in which the
// request travels (17, 18) and of those in which the reply does (19, 20).
func afs1Ext(n int, _ uint64) Model {
	g := graph{
		about:   fmt.Sprintf("AFS1 with %d extensions: p is the server's belief that the file is valid, q the client's.", n),
		initial: []int{11, 12, 13, 14},
	}
	// States come in pairs, and each state leads to both of one pair.
	for s, t := range []int{21, 21, 1, 1, 7, 3, 9, 9, 15, 15, 17, 17, 5, 5, 15, 15, 19, 19, 25, 25, 23, 25, 25, 25, 15, 15} {
		pair := s/2*2 + 1
		q := slices.Contains([]int{9, 15, 25}, pair)
		g.states = append(g.states, vertex{q || slices.Contains([]int{7, 19, 23}, pair), q, []int{t, t + 1}})
	}
	for range n {
		s := len(g.states) + 1
		request, reply := vertex{next: []int{s + 2, s + 3}}, g.states[19-1]
		g.states = append(g.states, request, request, reply, reply)
		for _, start := range []int{11, 12} {
			g.states[start-1].next = append(g.states[start-1].next, s, s+1)
		}
	}
	return g
}

// random is a cycle through n states, with four more random transitions from
// each. One state in twenty violates the spec, the last among them.
func random(n int, seed uint64) Model {
	const successors = 5
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	g := graph{about: fmt.Sprintf("A random graph of %d states, from seed %d.", n, seed), initial: []int{1}}
	for s := 1; s <= n; s++ {
		v := vertex{p: rng.IntN(2) == 0, q: s == 1 || rng.IntN(10) != 0, next: []int{s%n + 1}}
		if s == n {
			v.p, v.q = true, false
		}
		for len(v.next) < successors {
			if t := rng.IntN(n) + 1; !slices.Contains(v.next, t) {
				v.next = append(v.next, t)
			}
		}
		slices.Sort(v.next)
		g.states = append(g.states, v)
	}
	return g
}

const graphSMV = `-- %s
MODULE main
VAR s : 1..%d;
DEFINE
  p := s in %s;
  q := s in %s;
ASSIGN
  init(s) := %s;
  next(s) := case
%s  esac;
SPEC AG (p -> q)
`

func (g graph) WriteSMV(w io.Writer) error {
	var p, q []int
	var cases strings.Builder
	for i, v := range g.states {
		if v.p {
			p = append(p, i+1)
		}
		if v.q {
			q = append(q, i+1)
		}
		fmt.Fprintf(&cases, "    s = %d : %s;\n", i+1, setOf(v.next))
	}
	return writef(w, graphSMV, g.about, len(g.states), setOf(p), setOf(q), setOf(g.initial), &cases)
}

func setOf(states []int) string {
	items := make([]string, len(states))
	for i, s := range states {
		items[i] = strconv.Itoa(s)
	}
	return "{" + strings.Join(items, ", ") + "}"
}

func (g graph) System() explicit.System {
	var initial []uint64
	for _, s := range g.initial {
		initial = append(initial, uint64(s))
	}
	return explicit.System{
		Initial: initial,
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			for _, t := range g.states[s-1].next {
				steps = append(steps, explicit.Step{To: uint64(t)})
			}
			return steps
		},
		Atoms: []explicit.Atom{
			{Name: "p", Holds: func(s uint64) bool { return g.states[s-1].p }},
			{Name: "q", Holds: func(s uint64) bool { return g.states[s-1].q }},
		},
		Specs: []string{"AG (p -> q)"},
	}
}

// Facts: a violating state is relabelled for 1, or cut off for more.
func (g graph) Facts() Facts {
	transitions, violating := 0, 0
	for _, v := range g.states {
		transitions += len(v.next)
		if v.p && !v.q {
			violating++
		}
	}
	return Facts{States: number(len(g.states)), Transitions: number(transitions), Relabelling: number(violating)}
}

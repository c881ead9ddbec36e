package family

import (
	"io"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// ring is a token ring with starvation: AF under fairness, repaired by breaking
// the fair bad cycles.
type ring int

const ringSMV = `-- A token ring of %d stations. A station that has sent may queue another frame
-- before it passes the token on, and so starve the rest.
MODULE station(go, token, frame)
VAR st : {idle, waiting, sending};
DEFINE passes := go & token & st = idle & !frame;
ASSIGN
  init(st) := idle;
  next(st) := case
    go & st = idle & frame    : waiting;
    go & st = waiting & token : sending;
    go & st = sending         : idle;
    TRUE                      : st;
  esac;

MODULE main
IVAR
  turn  : 0..%d;
  frame : boolean; -- whether that station has something new to send
VAR
  holder : 0..%[2]d;
%s
DEFINE passed := %s;
ASSIGN
  init(holder) := 0;
  next(holder) := passed ? (holder + 1) mod %[1]d : holder;
FAIRNESS turn = holder
SPEC AG (s0.st = waiting -> AF s0.st = sending)
SPEC AG EF holder = 0
`

func (r ring) WriteSMV(w io.Writer) error {
	n := int(r)
	return writef(w, ringSMV, n, n-1,
		lines(n, "  s# : station(turn = #, holder = #, frame);"), each(n, "s#.passes", " | "))
}

func (r ring) System() explicit.System {
	const idle, waiting, sending = 0, 1, 2
	n := int(r)
	holder := func(s uint64) int { return int(s >> (2 * n)) }
	return explicit.System{
		Initial: []uint64{idle},
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			h := holder(s)
			steps = append(steps, explicit.Step{To: s, Unfair: true}, move(s, h, (field(s, h)+1)%3))
			if field(s, h) == idle {
				steps = append(steps, explicit.Step{To: s ^ uint64(h^(h+1)%n)<<(2*n)})
			}
			for i := range n {
				if i != h && field(s, i) == idle {
					steps = append(steps, explicit.Step{To: move(s, i, waiting).To, Unfair: true})
				}
			}
			return steps
		},
		Atoms: []explicit.Atom{
			inField("waiting", 0, waiting),
			inField("sending", 0, sending),
			{Name: "home", Holds: func(s uint64) bool { return holder(s) == 0 }},
		},
		Specs:   []string{"AG (waiting -> AF sending)", "AG EF home"},
		Justice: true,
	}
}

// Facts: while station 0 waits, each other holder has a fair cycle of its own
// for each state of the remaining stations. The cycles are disjoint, so each
// needs an edit, and cutting "queue another frame" from each loses no state.
func (r ring) Facts() Facts {
	n := int(r)
	cycles := term(n-1, 2, n-2)
	return Facts{
		States: term(3*n, 2, n-1),
		// Self-loops, the holder's four moves, and the others' new frames.
		Transitions: sum(term(7*n, 2, n-1), term(3*n*(n-1), 2, n-2)),
		Repair:      cycles, Relabelling: cycles, Removal: cycles,
	}
}

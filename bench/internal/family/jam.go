package family

import (
	"io"
	"math/big"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// jam is a plant that cannot be reset: AG EF, repaired by one new transition.
type jam int

const jamSMV = `-- %d machines, each of which can jam for good.
MODULE machine(go)
VAR st : {idle, busy, done, jammed};
ASSIGN
  init(st) := idle;
  next(st) := case
    go & st = idle : {idle, busy};
    go & st = busy : {done, jammed};
    go & st = done : idle;
    TRUE           : st;
  esac;

MODULE main
IVAR turn : 0..%d;
VAR
%s
DEFINE ready := %s;
SPEC AG EF ready
`

func (j jam) WriteSMV(w io.Writer) error {
	n := int(j)
	return writef(w, jamSMV, n, n-1, lines(n, "  m# : machine(turn = #);"), each(n, "m#.st = idle", " & "))
}

func (j jam) System() explicit.System {
	const idle, busy, done, jammed = 0, 1, 2, 3
	return explicit.System{
		Initial: []uint64{idle},
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			stays := false
			for i := range int(j) {
				switch field(s, i) {
				case idle:
					steps, stays = append(steps, move(s, i, busy)), true
				case busy:
					steps = append(steps, move(s, i, done), move(s, i, jammed))
				case done:
					steps = append(steps, move(s, i, idle))
				case jammed:
					stays = true
				}
			}
			if stays {
				steps = append(steps, explicit.Step{To: s})
			}
			return steps
		},
		Atoms: []explicit.Atom{{Name: "ready", Holds: func(s uint64) bool { return s == idle }}},
		Specs: []string{"AG EF ready"},
	}
}

// Facts: every state leads to the one where all have jammed, so one transition
// out of that is enough. Removal must lose every state with a jammed machine.
func (j jam) Facts() Facts {
	n := int(j)
	steps := func(locals int) *big.Int { return minus(term(n+1, locals, n), term(1, 2, n)) }
	f := Facts{States: term(1, 4, n), Transitions: steps(4), Repair: number(1), Relabelling: number(1)}
	f.Removal = f.cutTo(term(1, 3, n), steps(3))
	return f
}

package family

import (
	"fmt"
	"io"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// pipeline is a synchronous pipeline without a flush: a nested spec, repaired by
// a new transition from many states.
type pipeline int

const pipelineSMV = `-- A pipeline of %d stages. When a trap reaches the last stage it should be
-- possible to flush the younger instructions, but there is no such logic.
MODULE stage(previous, stall)
VAR op : {bubble, plain, trap};
ASSIGN
  init(op) := bubble;
  next(op) := stall ? op : previous;

MODULE main
IVAR
  fetched : {bubble, plain, trap};
  stall   : boolean;
VAR
  s0 : stage(fetched, stall);
%sDEFINE
  trapping := s%d.op = trap;
  retiring := s%[3]d.op = plain;
  drained  := %s;
SPEC AG (trapping -> EX (drained & EF retiring))
SPEC AG EF drained
`

func (p pipeline) WriteSMV(w io.Writer) error {
	n := int(p)
	var stages strings.Builder
	for i := 1; i < n; i++ {
		fmt.Fprintf(&stages, "  s%d : stage(s%d.op, stall);\n", i, i-1)
	}
	return writef(w, pipelineSMV, n, &stages, n-1, each(n, "s#.op = bubble", " & "))
}

func (p pipeline) System() explicit.System {
	const bubble, plain, trap = 0, 1, 2
	last := int(p) - 1
	return explicit.System{
		Initial: []uint64{bubble},
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			steps = append(steps, explicit.Step{To: s})
			shifted := move(s, last, bubble).To << 2
			for fetched := range uint64(3) {
				if shifted|fetched != s {
					steps = append(steps, explicit.Step{To: shifted | fetched})
				}
			}
			return steps
		},
		Atoms: []explicit.Atom{
			inField("trapping", last, trap),
			inField("retiring", last, plain),
			{Name: "drained", Holds: func(s uint64) bool { return s == bubble }},
		},
		Specs: []string{"AG (trapping -> EX (drained & EF retiring))", "AG EF drained"},
	}
}

// Facts: every trapping state but the one with nothing behind the trap needs a
// transition of its own, and cutting a state off costs more than that.
func (p pipeline) Facts() Facts {
	n := int(p)
	return Facts{
		States:      term(1, 3, n),
		Transitions: minus(term(4, 3, n), number(3)),
		Repair:      minus(term(1, 3, n-1), number(1)),
	}
}

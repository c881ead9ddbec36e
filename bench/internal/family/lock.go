package family

import (
	"io"
	"math/bits"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// lock is mutual exclusion without the exclusion: a safety spec, repaired by
// removal.
type lock int

const lockSMV = `-- %d workers share a lock, and nobody tests it before entering.
MODULE worker(go)
VAR pc : {idle, trying, critical};
ASSIGN
  init(pc) := idle;
  next(pc) := case
    go & pc = idle     : {idle, trying};
    go & pc = trying   : {trying, critical};
    go & pc = critical : idle;
    TRUE               : pc;
  esac;

MODULE main
IVAR turn : 0..%d;
VAR
%s
DEFINE inside := count(%s);
SPEC AG inside <= 1
SPEC AG (w0.pc = trying -> EF w0.pc = critical)
`

func (l lock) WriteSMV(w io.Writer) error {
	n := int(l)
	return writef(w, lockSMV, n, n-1, lines(n, "  w# : worker(turn = #);"), each(n, "w#.pc = critical", ", "))
}

func (l lock) System() explicit.System {
	const idle, trying, critical = 0, 1, 2
	inside := func(s uint64) int { return bits.OnesCount64(s & 0xaaaaaaaaaaaaaaaa) }
	return explicit.System{
		Initial: []uint64{idle},
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			if inside(s) < int(l) {
				steps = append(steps, explicit.Step{To: s})
			}
			for i := range int(l) {
				steps = append(steps, move(s, i, (field(s, i)+1)%3))
			}
			return steps
		},
		Atoms: []explicit.Atom{
			{Name: "exclusive", Holds: func(s uint64) bool { return inside(s) <= 1 }},
			inField("trying", 0, trying),
			inField("critical", 0, critical),
		},
		Specs: []string{"AG exclusive", "AG (trying -> EF critical)"},
	}
}

// Facts: every unsafe state must go or be relabelled, and no other need.
func (l lock) Facts() Facts {
	n := int(l)
	f := Facts{States: term(1, 3, n), Transitions: minus(term(n+1, 3, n), number(1))}
	safe := term(n+2, 2, n-1)
	// Self-loops, moves with nobody inside, leaving, and starting to try.
	steps := sum(safe, term(n, 2, n), term(n, 2, n-1), term(n*(n-1), 2, n-2))
	f.Repair, f.Relabelling = f.cutTo(safe, steps), minus(f.States, safe)
	f.Removal = f.Repair
	return f
}

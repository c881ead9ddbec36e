package family

import (
	"io"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// bus is a polled bus whose transfers can be broken off: an until, repaired by
// removal.
type bus int

const busSMV = `-- %d masters share a polled bus. A transfer takes three cycles, but a rival's
-- claim in the data cycle breaks it off.
MODULE master(polled, free, claimed)
VAR st : {idle, waiting, address, data, ack};
DEFINE claims := polled & st = waiting;
ASSIGN
  init(st) := idle;
  next(st) := case
    st = idle & polled  : {idle, waiting};
    claims & free       : address;
    st = address        : data;
    st = data & claimed : waiting;
    st = data           : ack;
    st = ack            : idle;
    TRUE                : st;
  esac;

MODULE main
IVAR poll : 0..%d;
VAR
%s
DEFINE
  claimed  := %s;
  starting := %s;
  busy     := starting | %s;
  finished := %s;
  free     := !busy & !finished;
SPEC AG (starting -> A[busy U finished])
SPEC AG EF free
`

func (b bus) WriteSMV(w io.Writer) error {
	n := int(b)
	some := func(pattern string) string { return each(n, pattern, " | ") }
	return writef(w, busSMV, n, n-1, lines(n, "  m# : master(poll = #, free, claimed);"),
		some("m#.claims"), some("m#.st = address"), some("m#.st = data"), some("m#.st = ack"))
}

// A state of the bus is its cycle in the lowest field, the owner in the next six
// bits, and above them a bit for each master that waits.
const (
	busFree, busAddress, busData, busAck = 0, 1, 2, 3

	ownerShift, waitingShift = 2, 8
)

func (b bus) next(s uint64, steps []explicit.Step) []explicit.Step {
	cycle, owner := field(s, 0), int(s&0xff>>ownerShift)
	waits := func(i int) uint64 { return 1 << (waitingShift + i) }
	waiting := s &^ 0xff
	onward := waiting // where the bus goes by itself
	if cycle == busAddress || cycle == busData {
		onward = s + 1
	}
	if cycle != busFree || waiting != waits(int(b))-waits(0) {
		steps = append(steps, explicit.Step{To: onward})
	}
	if cycle == busData && waiting != 0 {
		steps = append(steps, explicit.Step{To: waiting | waits(owner)})
	}
	for i := range int(b) {
		switch {
		case s&waits(i) == 0 && (cycle == busFree || i != owner):
			steps = append(steps, explicit.Step{To: onward | waits(i)})
		case cycle == busFree:
			steps = append(steps, explicit.Step{To: s&^waits(i) | uint64(i)<<ownerShift | busAddress})
		}
	}
	return steps
}

func (b bus) System() explicit.System {
	return explicit.System{
		Initial: []uint64{busFree},
		Next:    b.next,
		Atoms: []explicit.Atom{
			inField("starting", 0, busAddress),
			{Name: "busy", Holds: func(s uint64) bool { return field(s, 0) == busAddress || field(s, 0) == busData }},
			inField("finished", 0, busAck),
			inField("free", 0, busFree),
		},
		Specs: []string{"AG (starting -> A[busy U finished])", "AG EF free"},
	}
}

// Facts: each data cycle with a rival is on a bad path of its own, and removing
// its one bad transition loses no state. Those transitions lead to the free
// states where two or more wait, so relabelling those is cheaper.
func (b bus) Facts() Facts {
	n := int(b)
	broken := minus(term(n, 2, n-1), number(n))
	return Facts{
		States: term(3*n+2, 2, n-1),
		// From the free bus, and from an owned one without and with a new request.
		Transitions: sum(term(n+1, 2, n), number(-1), term(3*n, 2, n-1), term(3*n*(n-1), 2, n-2), broken),
		Repair:      broken,
		Relabelling: minus(term(1, 2, n), number(n+1)),
		Removal:     broken,
	}
}

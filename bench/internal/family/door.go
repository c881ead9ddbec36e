package family

import (
	"io"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// door is the paper's automatic door opener, whose code has three digits.
type door int

const doorSMV = `-- A door opens on a code of %d digits. The third wrong digit rings the alarm
-- for good, and nobody can open the door at once.
MODULE main
IVAR right : boolean; -- the right digit; at an open door, holding it open
VAR
  open  : boolean;
  err   : 0..3;
  digit : 0..%d;
DEFINE
  q        := open;
  entering := !open & err < 3;
  opening  := entering & right & digit = %[2]d;
ASSIGN
  init(open) := FALSE;
  next(open) := opening | open & right;
  init(err) := 0;
  next(err) := case
    opening           : 0;
    entering & !right : err + 1;
    TRUE              : err;
  esac;
  init(digit) := 0;
  next(digit) := entering & right & digit < %[2]d ? digit + 1 : 0;
SPEC AG EX q
`

func (d door) WriteSMV(w io.Writer) error { return writef(w, doorSMV, int(d), int(d)-1) }

// System numbers the states as the paper does.
func (d door) System() explicit.System {
	n := uint64(d)
	alarm, open := 3*n, 3*n+1
	return explicit.System{
		Initial: []uint64{0},
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			right, wrong := s+1, s-s%n+n
			switch {
			case s == alarm:
				return append(steps, explicit.Step{To: alarm})
			case s == open:
				right, wrong = open, 0
			case right == wrong:
				right = open
			}
			return append(steps, explicit.Step{To: right}, explicit.Step{To: wrong})
		},
		Atoms: []explicit.Atom{{Name: "q", Holds: func(s uint64) bool { return s == open }}},
		Specs: []string{"AG EX q"},
	}
}

// Facts: each state that is not one digit from open needs a transition of its
// own. Relabelling the three states that follow a wrong digit serves them all.
func (d door) Facts() Facts {
	n := int(d)
	return Facts{States: number(3*n + 2), Transitions: number(6*n + 3), Repair: number(3*n - 2), Relabelling: number(3)}
}

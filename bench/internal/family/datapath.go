package family

import (
	"io"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// A datapath is a controller that reads words of N bits, with a multiplier among
// them. It has no closed forms and no explicit form: only its text, with # for N.
type datapath struct {
	text  string
	width int
}

// maxWidth is the widest word that NuSMV reads.
const maxWidth = 64

func ofWidth(text string) func(int, uint64) Model {
	return func(n int, _ uint64) Model { return datapath{text, n} }
}

func (d datapath) WriteSMV(w io.Writer) error {
	_, err := io.WriteString(w, strings.ReplaceAll(d.text, "#", strconv.Itoa(d.width)))
	return err
}

func (datapath) System() explicit.System { return explicit.System{} }
func (datapath) Facts() Facts            { return Facts{} }

// macSMV is decided with all of its datapath hidden.
const macSMV = `-- A multiply-accumulate unit of # bits. It stores its result without waiting for the bus.
MODULE main
IVAR
  a : unsigned word[#];
  b : unsigned word[#];
  start : boolean;
  claim : boolean;
VAR
  st : {idle, load, multiply, add, store};
  bus : {free, dma};
  x : unsigned word[#];
  y : unsigned word[#];
  product : unsigned word[#];
  sum : unsigned word[#];
ASSIGN
  init(st) := idle;
  init(bus) := free;
  init(sum) := 0ud#_0;
  next(x) := st = load ? a : x;
  next(y) := st = load ? b : y;
  next(product) := st = multiply ? x * y : product;
  next(sum) := st = add ? sum + product : sum;
  next(st) := case
    st = idle & start : load;
    st = load : multiply;
    st = multiply : add;
    st = add & product = 0ud#_0 : idle;
    st = add : store;
    st = store : idle;
    TRUE : st;
  esac;
  next(bus) := case
    bus = free & claim & st != add : dma;
    bus = dma & !claim : free;
    TRUE : bus;
  esac;
SPEC AG !(st = store & bus = dma)
SPEC AG EF st = idle
`

// powerSMV ends only because its exponent runs out, so that has to be revealed.
const powerSMV = `-- Raises a word of # bits to a power, by squaring and multiplying. It delivers
-- its result without waiting for the last one to be taken.
MODULE datapath(st, base, exponent)
VAR
  x : unsigned word[#];
  e : unsigned word[#];
  result : unsigned word[#];
DEFINE
  spent := e = 0ud#_0;
  odd := e[0:0] = 0ud1_1;
ASSIGN
  next(x) := case st = load : base; st = square : x * x; TRUE : x; esac;
  next(e) := case st = load : exponent; st = square : e >> 1; TRUE : e; esac;
  next(result) := case st = load : 0ud#_1; st = multiply : result * x; TRUE : result; esac;

MODULE controller(start, data, full)
VAR st : {idle, load, test, multiply, square, finish, deliver};
ASSIGN
  init(st) := idle;
  next(st) := case
    st = idle & start : load;
    st = load : test;
    st = test & data.spent : finish;
    st = test & data.odd : multiply;
    st = test : square;
    st = multiply : square;
    st = square : test;
    st = finish & data.result = 0ud#_0 : idle;
    st = finish : deliver;
    st = deliver : idle;
    TRUE : st;
  esac;

MODULE main
IVAR
  base : unsigned word[#];
  exponent : unsigned word[#];
  start : boolean;
  take : boolean;
VAR
  control : controller(start, data, full);
  data : datapath(control.st, base, exponent);
  full : boolean;
ASSIGN
  init(full) := FALSE;
  next(full) := control.st = deliver | full & !take;
SPEC AG !(control.st = deliver & full)
SPEC AG (control.st = load -> AF control.st = finish)
`

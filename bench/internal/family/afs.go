package family

import (
	"io"
	"math/big"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// afs is the protocol of the paper's section 7, with a session for each client.
type afs int

const afsSMV = `-- The AFS1 cache protocol with %d clients. The server believes that a client's
-- copy is valid as soon as it says so, before the client has heard.
MODULE session(go, unchanged)
VAR
  client  : {nofile, suspect, invalid, valid}; -- what the client believes
  request : {quiet, fetch, validate};
  server  : {none, invalid, valid};            -- what the server believes
  reply   : {quiet, val, inval};
DEFINE
  grants   := server != valid & request = fetch
            | server = none & request = validate & unchanged;
  refuses  := server = none & request = validate & !unchanged;
  coherent := server = valid -> client = valid;
ASSIGN
  init(client) := {nofile, suspect};
  next(client) := case
    go & reply = val   : valid;
    go & reply = inval : invalid;
    TRUE               : client;
  esac;
  init(request) := quiet;
  next(request) := case
    !go              : request;
    client = suspect : validate;
    client = valid   : quiet;
    TRUE             : fetch;
  esac;
  init(server) := none;
  next(server) := case
    go & grants  : valid;
    go & refuses : invalid;
    TRUE         : server;
  esac;
  init(reply) := quiet;
  next(reply) := case
    !go     : reply;
    grants  : val;
    refuses : inval;
    TRUE    : quiet;
  esac;

MODULE main
IVAR turn : 0..%[1]d; -- at %[1]d the network delivers nothing
VAR
  unchanged : boolean; -- whether a suspect copy would still match the file
%s
DEFINE coherent := %s;
SPEC AG coherent
`

func (a afs) WriteSMV(w io.Writer) error {
	n := int(a)
	return writef(w, afsSMV, n, lines(n, "  c# : session(turn = #, unchanged);"), each(n, "c#.coherent", " & "))
}

// A session is a byte of four fields, and the bit above the sessions is
// "unchanged".
const (
	clientField, requestField, serverField, replyField = 0, 1, 2, 3

	nofile, suspect, invalid, valid = 0, 1, 2, 3 // the server's none is 0
	quiet, fetch, validate          = 0, 1, 2
	val, inval                      = 1, 2
)

// nextSession is the step of one session.
func nextSession(s uint64, unchanged bool) uint64 {
	client, request, server := field(s, clientField), field(s, requestField), field(s, serverField)
	reply, asked := uint64(quiet), server == 0 && request == validate
	switch {
	case server != valid && request == fetch, asked && unchanged:
		server, reply = valid, val
	case asked:
		server, reply = invalid, inval
	}
	request = [...]uint64{nofile: fetch, suspect: validate, invalid: fetch, valid: quiet}[client]
	client = [4]uint64{quiet: client, val: valid, inval: invalid}[field(s, replyField)]
	return client | request<<2 | server<<4 | reply<<6
}

func (a afs) System() explicit.System {
	n := int(a)
	unchanged := uint64(1) << (8 * n)
	var next [2][256]uint64
	for s := range uint64(256) {
		next[0][s], next[1][s] = nextSession(s, false), nextSession(s, true)
	}
	initial := []uint64{0, unchanged}
	for i := range n {
		for _, s := range initial {
			initial = append(initial, s|suspect<<(8*i))
		}
	}
	return explicit.System{
		Initial: initial,
		Next: func(s uint64, steps []explicit.Step) []explicit.Step {
			steps = append(steps, explicit.Step{To: s}, explicit.Step{To: s ^ unchanged})
			for i := range n {
				session := s >> (8 * i) & 0xff
				if t := s ^ (session^next[s>>(8*n)][session])<<(8*i); t != s {
					steps = append(steps, explicit.Step{To: t}, explicit.Step{To: t ^ unchanged})
				}
			}
			return steps
		},
		Atoms: []explicit.Atom{{Name: "coherent", Holds: a.coherent}},
		Specs: []string{"AG coherent"},
	}
}

func (a afs) coherent(s uint64) bool {
	for i := range int(a) {
		if field(s, 4*i+serverField) == valid && field(s, 4*i+clientField) != valid {
			return false
		}
	}
	return true
}

// Facts: a session has 13 states, of which 10 are coherent and 7 are reached
// through coherent ones. The other 3 stay reachable if the states in which no
// session has a coherent past get a transition each: 4^N, less the 2^N initial.
func (a afs) Facts() Facts {
	n := int(a)
	// The sessions stay within so many locals, which have so many moves, summed
	// over the two values of "unchanged".
	part := func(locals, moves int) (states, transitions *big.Int) {
		return term(2, locals, n), sum(term(4, locals, n), term(2*moves*n, locals, n-1))
	}
	var f Facts
	f.States, f.Transitions = part(13, 24)
	f.Repair = sum(f.cutTo(part(10, 13)), minus(term(1, 4, n), term(1, 2, n)))
	f.Relabelling = minus(f.States, term(2, 10, n))
	f.Removal = f.cutTo(part(7, 9))
	return f
}

// Package symbolic holds Kripke structures (Def. 2.1 of "Abstract Model
// Repair") and Kripke modal transition systems (Def. 2.2) as BDDs, and checks
// CTL on both.
//
// A set of states is a [States] and a set of transitions is a [Relation], so
// mixing them does not compile. Structures are immutable values that share
// their BDDs: an edit makes a new structure, and dropping it costs nothing.
//
// All values of one [Space] belong to one goroutine at a time. Calls that take
// a context stop when it ends; to put any others under a context, make them
// inside [Space.Run].
package symbolic

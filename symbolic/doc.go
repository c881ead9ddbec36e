// Package symbolic holds Kripke structures (Def. 2.1 of "Abstract Model
// Repair") and Kripke modal transition systems (Def. 2.2) as BDDs, and checks
// CTL and LTL on them.
//
// A set of states is a [States] and a set of transitions is a [Relation], so
// mixing them does not compile. Structures are immutable values that share
// their BDDs: an edit makes a new structure, and dropping it costs nothing.
//
// All values of one [Space] belong to one goroutine at a time. Calls that take
// a context stop when it ends; to put any others under a context, make them
// inside [Space.Run].
//
// The source is in five layers, each of which has its files under one prefix:
//
//   - kripke, with space, states, relation and model: the structure, its edits
//     and the distance between two;
//   - check, with spec and sat: verdicts and warnings;
//   - ltl: the tableau and its product with a structure;
//   - trace: counterexamples and witnesses;
//   - kmts and hidden: abstraction by blocks and by hidden variables, its
//     three-valued check, and refinement.
//
// They share a package because the checks and the traces are methods of [Kripke].
package symbolic

// Package fix finds the faulty line of an SMV model and corrects it.
//
// Package amr solves the paper's problem: the nearest Kripke structure that
// satisfies a spec. One wrong character can change millions of transitions, so
// that structure may be far from what the author meant. This package looks for
// the nearest text. It tries, in this order and until it has a fix that loses
// nothing:
//
//   - the slips of one token, the deletions and moves, the missing assignments
//     and the missing fairness constraints;
//   - a new conjunct, disjunct or branch, on one literal;
//   - several edits together;
//   - new conditions of several literals, guided by counterexamples;
//   - the patch that [amr.Repair] finds.
//
// Many candidates are checked at once, as one family of models. Each one that is
// returned has been written, read back and checked again by itself.
package fix

// Package bdd provides reduced ordered binary decision diagrams, on top of
// github.com/dalzilio/rudd.
//
// A [Node] is a plain value: two are equal exactly when they are the same
// function, and one that is dropped is freed by Go's collector. To get that
// from rudd, a [Manager] keeps every result in a table of fixed size. When the
// table fills, it is emptied of all but the nodes still in use, which get a
// better variable order if [Manager.AutoReorder] is on, and the interrupted
// operation starts again.
//
// Operations return no errors. Deadlines and memory limits apply to all that
// happens inside [Manager.Run], and budgets of work inside [Manager.Try].
//
// Build with -tags buddy for the faster of rudd's two kernels.
package bdd

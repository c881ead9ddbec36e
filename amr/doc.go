// Package amr repairs a model so that CTL specs that fail come to hold, and those
// that held go on holding. The method is that of "Abstract Model Repair" by
// Chatzieleftheriou, Bonakdarpour, Katsaros and Smolka, LMCS 11(3:11), 2015, with
// every set, relation and operation on BDDs.
//
// Read a model with package symbolic/smv or symbolic/kripke, and call [Repair].
// Whatever the strategy, a repair is returned only after its text has been read
// back and checked.
//
// A model belongs to one goroutine at a time. Different models may be repaired
// at once.
package amr

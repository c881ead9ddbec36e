// Package temporal is the grammar of the temporal operators of CTL and LTL. The
// readers of both model formats use it, and supply only their own tokens and the
// expressions that stand between the operators.
package temporal

import "fmt"

// An Operator is the written form of a temporal operator.
type Operator struct {
	// Word stands before the only operand, or between the two.
	Word string
	// Quantifier, A or E, stands before the brackets of an until of CTL.
	Quantifier string
	Binary     bool
	// Bounded marks an operator that takes a Range.
	Bounded bool
	// Linear marks an operator of LTL.
	Linear bool
}

// Operators lists the operators in the order of their constants in package ctl.
var Operators = [...]Operator{
	{Word: "AX"}, {Word: "EX"}, {Word: "AF"}, {Word: "EF"}, {Word: "AG"}, {Word: "EG"},
	until("A", "U"), until("E", "U"), until("A", "W"), until("E", "W"),
	bounded(Operator{Word: "ABF"}), bounded(Operator{Word: "EBF"}), bounded(Operator{Word: "ABG"}), bounded(Operator{Word: "EBG"}),
	bounded(until("A", "BU")), bounded(until("E", "BU")),

	prefix("X"), prefix("F"), prefix("G"), infix("U"), infix("V"),
	bounded(prefix("F")), bounded(prefix("G")), bounded(infix("U")),
	prefix("Y"), prefix("Z"), prefix("O"), prefix("H"), infix("S"), infix("T"),
	bounded(prefix("O")), bounded(prefix("H")), bounded(infix("S")),
}

func prefix(word string) Operator { return Operator{Word: word, Linear: true} }
func infix(word string) Operator  { return Operator{Word: word, Linear: true, Binary: true} }

func until(quantifier, word string) Operator {
	return Operator{Word: word, Quantifier: quantifier, Binary: true}
}

func bounded(o Operator) Operator {
	o.Bounded = true
	return o
}

// places has the index of each of Operators.
var places = func() map[Operator]int {
	places := map[Operator]int{}
	for i, o := range Operators {
		places[o] = i
	}
	return places
}()

func (o Operator) exists() bool {
	_, ok := places[o]
	return ok
}

// Index returns the place of o in Operators.
func (o Operator) Index() int { return places[o] }

// A Range is the steps that a bounded operator speaks of.
type Range struct {
	From, To int
	// At is its offset in the text that was read.
	At int
}

// Spell returns the operator's word, with its range if it takes one.
func (o Operator) Spell(from, to int) string {
	switch {
	case !o.Bounded:
		return o.Word
	case o.Linear:
		return fmt.Sprintf("%s [%d,%d]", o.Word, from, to)
	default:
		return fmt.Sprintf("%s %d..%d", o.Word, from, to)
	}
}

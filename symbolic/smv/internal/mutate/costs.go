package mutate

// The cost of each kind of edit. A difference of 1 stands for odds of e to 1. Where
// an edit picks one of several constants or names, it pays for that choice too.
// `amr-bdd bench slips` measures the ranking that results.
const (
	costBoundary  = 1.0 // < for <=, and the like
	costOpposite  = 1.5 // != for =, TRUE for FALSE, & for |, a ! too many
	costAddNot    = 2.5 // a ! too few
	costUnequal   = 2.3 // = for !=, which is the rarer in correct text
	costOperator  = 3.0 // any other operator
	costNeighbour = 1.8 // a number that is off by one
	costConstant  = 1.5
	costName      = 1.5
	costOtherSort = 3.5 // a name for a constant, or a constant for a name
	costOffset    = 4.0 // + 1 or - 1 after a name
	costNext      = 3.5
	costSetAdd    = 2.0
	costSetDrop   = 2.0
	costNewSet    = 3.0 // a value becomes a choice
	costSwap      = 2.0
	costBrackets  = 2.5
	costDrop      = 3.5 // a conjunct or a disjunct
	costDelete    = 4.5 // a branch
	costMove      = 4.0
	costInit      = 2.5
	costNewNext   = 5.0
	costOfSpec    = 2.5 // is added in a DEFINE that only specs read
	costOfHolding = 1.5
	costLeaving   = 1.5 // that a value which may be chosen again and again is left
	costRunning   = 0.5 // a process that may never run is seldom meant
	costFairness  = 3.5
	costConjunct  = 1.5
	costDisjunct  = 3.0
	costReplace   = 4.0
	costBranch    = 3.0
	costFirstCase = 4.5 // a branch where there was no case
)

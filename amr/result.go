package amr

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// Status is how a search for a repair ended.
type Status string

// The statuses.
const (
	Holds      Status = "holds"      // the targets hold already
	Repaired   Status = "repaired"   // a repair passed the final check
	Impossible Status = "impossible" // it is proved that there is no repair
	NotFound   Status = "not-found"  // there may be one, but the search found none
)

// A Result tells the story of a repair.
type Result struct {
	Status Status
	// Reason says why there is no repair, and Hint what might help, in the words
	// of the command.
	Reason, Hint string
	// Warnings name the specs that fail and were left out of the default targets.
	Warnings []string
	// Attack, where the environment can force the failure, is a run in which it
	// does, as single steps.
	Attack []symbolic.Relation

	// Model is the one that was given, with the formulas of Options.Specs.
	Model symbolic.Model
	// Specs has the model's specs in order, then any that only the options name.
	Specs []SpecResult
	// Strategy, Objective and Allow are the options in force, defaults filled in.
	Strategy  Strategy
	Objective Objective
	Allow     Allow

	// States and Transitions count the reachable part before the repair.
	States, Transitions *big.Int
	// Abstraction is the KMTS on which the targets were decided, with the
	// refinements that led to it. It is nil if they held, or if it was too costly.
	Abstraction *symbolic.Refinement
	// Hiding is set by RepairHidden. Its report has the real counterexamples.
	Hiding *smv.Abstraction

	// Fix is the repair that was picked. It is nil unless Status is Repaired, or
	// Holds, when it has no edits.
	Fix *Fix
	// Alternatives has the repairs found, cheapest first, Fix among them.
	Alternatives []*Fix
	// LowerBound is a proved bound on the objective of any repair.
	LowerBound *big.Int
}

// A SpecResult is a spec's part in a repair.
type SpecResult struct {
	symbolic.Spec
	Target, Kept bool
	// Held is its verdict before the repair. It means nothing if it is skipped.
	Held bool
}

// A Fix is one repair. Its figures come from the written text, read back.
type Fix struct {
	// Patch has the repaired file, its structure, and the edits in words.
	*symbolic.Patch
	// Holds has the verdict, after the repair, of each of Result.Specs.
	Holds []bool
	// Vacuous marks those of them that hold vacuously, be it through the repair or not.
	Vacuous []bool

	Distance, ReachableDistance *big.Int
	// Optimal is set only if it is proved that no repair is cheaper.
	Optimal bool
	// Abstract says that the repair was found on the KMTS, by Operations.
	Abstract   bool
	Operations []Operation

	// States and Transitions count the reachable part after the repair, and
	// KeptStates and KeptTransitions those of them that were reachable before.
	States, Transitions         *big.Int
	KeptStates, KeptTransitions *big.Int
	// LostValues has the enum values that are no longer reachable.
	LostValues []symbolic.Assignment
	// Warnings says what else was lost, or went unchecked.
	Warnings []string
}

// An Operation is one of the paper's basic repair operations (section 5.2).
type Operation struct {
	// Text is its name and arguments, such as "AddMust(a0, a2)".
	Text string
	// Edits are the concrete ones that it stands for.
	Edits symbolic.Edits
}

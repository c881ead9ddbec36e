package fix

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// A Result is what Find found.
type Result struct {
	Status amr.Status
	// Reason says why there is no fix.
	Reason string
	// Model is the one that was given, with the formulas of Options.Specs and Options.LTL.
	Model symbolic.Model
	// Specs has the model's specs in order, then any that only the options name.
	Specs []amr.SpecResult
	// States and Transitions count the reachable part before the fix.
	States, Transitions *big.Int

	// Fix is the one that was picked. It is nil unless Status is Repaired, or Holds,
	// when it has no edits.
	Fix *Fix
	// Alternatives has the fixes that were found, the best first, Fix among them. No
	// two behave alike.
	Alternatives []*Fix
	// Suspects are the places where a change could make the targets hold, best first.
	Suspects []Suspect
	// TradeOff, where no edit keeps every spec, is the best that mends the specs that
	// fail. Its Holds shows which stand in the way.
	TradeOff *Fix
	// Repair is the result of amr.Repair, if the search went as far as that.
	Repair *amr.Result
	// Hiding is set by FindHidden. Its report has the real counterexamples.
	Hiding *smv.Abstraction

	// Tried counts the candidate edits that were decided.
	Tried int
	// Stopped says that ctx ended the search, and that Fix is the best so far.
	Stopped bool
}

// Method says how a fix was made.
type Method string

// The methods.
const (
	Source     Method = "source"     // it corrects the text
	Assumption Method = "assumption" // it adds a fairness constraint
	Patch      Method = "patch"      // it is the repair that amr.Repair finds
)

// A Fix is a changed file that has been read back and checked.
type Fix struct {
	Method Method
	// Edits are in file order, one for each place.
	Edits []Edit
	// Text is the changed file. That of Result.Fix also has the targets that the options add.
	Text []byte
	// Kripke is Text read back, in the Space of the original.
	Kripke *symbolic.Kripke
	// Holds has the verdict, after the fix, of each of Result.Specs, and Vacuous
	// whether that is so only because a premise cannot happen.
	Holds, Vacuous []bool
	// Notes say what the fix mends or changes, and Warnings what it loses.
	Notes, Warnings []string

	// Figures are those of Result.Fix, and nil for the others.
	*Figures
	// Contrast tells an alternative from the first. It is nil for the first, and
	// where the two have the same steps.
	Contrast *Contrast
}

// Figures compare a fixed model with the original, as those of amr.Fix do.
type Figures struct {
	Distance, ReachableDistance *big.Int
	States, Transitions         *big.Int
	KeptStates, KeptTransitions *big.Int
}

// An Edit replaces the text Old, which starts at a line and a column, by New. Both
// count from 1, and columns count characters. Line ends are "\n".
type Edit struct {
	Line, Column int
	Old, New     string
	// Kind says what it does, as in "comparison" or "insert-branch".
	Kind string
	// In names the declaration, as in "next(light)" or "TRANS of cell".
	In string
}

// A Suspect is an expression or a branch.
type Suspect struct {
	Line, Column int
	Text         string
	In           string // as in Edit
}

// A Contrast is how an alternative behaves, and the first fix does not.
type Contrast struct {
	// Spec is a CTL formula that holds after the first fix and fails after this one.
	Spec string
	// Run shows the difference. It is a run of the alternative unless OfFirst is set.
	Run     *symbolic.Trace
	OfFirst bool
}

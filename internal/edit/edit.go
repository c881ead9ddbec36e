// Package edit is what the search for a fix needs of a model's language: the
// edits that could be made to its text, and what each does to its BDDs.
package edit

import "github.com/amr-bdd/amr-bdd/internal/source"

// A Span is the text from offset Start up to End.
type Span struct{ Start, End int }

// Covers reports whether t lies within s.
func (s Span) Covers(t Span) bool { return s.Start <= t.Start && t.End <= s.End }

// Kind says what an edit does.
type Kind string

// The kinds that undo a slip of the pen.
const (
	Constant   Kind = "constant"
	Variable   Kind = "variable"
	Comparison Kind = "comparison"
	Connective Kind = "connective"
	Arithmetic Kind = "arithmetic"
	OffByOne   Kind = "off-by-one"
	AddNot     Kind = "add-not"
	DropNot    Kind = "drop-not"
	AddNext    Kind = "add-next"
	DropNext   Kind = "drop-next"
	SetAdd     Kind = "set-add"
	SetDrop    Kind = "set-drop"
	SwapArgs   Kind = "swap-args"
	Brackets   Kind = "brackets"
)

// The kinds that change the structure of the text.
const (
	AddConjunct      Kind = "add-conjunct"
	AddDisjunct      Kind = "add-disjunct"
	DropConjunct     Kind = "drop-conjunct"
	DropDisjunct     Kind = "drop-disjunct"
	ReplaceCondition Kind = "replace-condition"
	InsertBranch     Kind = "insert-branch"
	DeleteBranch     Kind = "delete-branch"
	MoveBranch       Kind = "move-branch"
	AddAssignment    Kind = "add-assignment"
	AddFairness      Kind = "add-fairness"
)

// An Edit replaces one span of a model's text.
type Edit struct {
	source.Edit
	Kind Kind
	Site Site
	// Cost is minus the logarithm of how likely the author meant this, judging
	// by the text alone.
	Cost float64
	// Restricts marks an edit that takes away a choice that the text left free.
	Restricts bool
	// Probe, if set, negates the condition that has the edit in it. A run that
	// survives the probe does not depend on that condition, and so survives the edit.
	Probe *Edit
}

// A Site is the part of the text to which a reader is pointed.
type Site struct {
	Span
	In *Declaration
}

// A Declaration is an assignment, a DEFINE, a constraint or an instance.
type Declaration struct {
	Span
	// Title names it, as in "next(light)". Module is "" for main.
	Title, Module string
	// Names has what it assigns, defines or declares, as its module and as main
	// spell that.
	Names []string
	// SpecsRead marks a DEFINE or parameter that a spec reads, and OnlySpecsRead
	// one that nothing else does.
	SpecsRead, OnlySpecsRead bool
}

// Shift returns where an offset of the edited text was before e. One inside
// the new text goes to its start.
func (e Edit) Shift(offset int) int {
	switch end := e.Start + len(e.Text); {
	case offset <= e.Start:
		return offset
	case offset < end:
		return e.Start
	default:
		return offset - end + e.End
	}
}

// Splices returns what some edits do to the text.
func Splices(edits []Edit) []source.Edit {
	list := make([]source.Edit, len(edits))
	for i, e := range edits {
		list[i] = e.Edit
	}
	return list
}

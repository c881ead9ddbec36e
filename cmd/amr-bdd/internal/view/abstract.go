package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Abstraction is the result of the abstract command.
type Abstraction struct {
	Common
	Hiding
	Reachable      Count  `json:"reachable_states"`
	Specs          []Spec `json:"specs"`
	AbstractStates Count  `json:"abstract_states"`
	Refinements    Count  `json:"refinements"`
	// DecidedOn is abstract, or concrete if refinement ran out of its budget.
	DecidedOn string  `json:"decided_on"`
	Steps     []Round `json:"steps"`
	// Rounds stand in for Steps where variables are hidden.
	Rounds []HidingRound `json:"rounds,omitempty"`
}

// Size gives the number of states.
func (a *Abstraction) Size() string {
	if a.Reachable.IsZero() {
		return a.uncounted()
	}
	return a.Reachable.Of("reachable state")
}

// A Round is one KMTS, and the splits that lead to the next.
type Round struct {
	AbstractStates Count `json:"abstract_states"`
	// Verdicts has true, false or unknown for each spec.
	Verdicts []string `json:"verdicts"`
	// Blocks is left out of a large KMTS that is not the last.
	Blocks []Block  `json:"blocks,omitempty"`
	Splits []string `json:"splits"`
}

// A Block is an abstract state.
type Block struct {
	Name    string `json:"name"`
	States  Count  `json:"states"`
	Initial bool   `json:"initial"`
	// Labels has the atoms that are true, and the negations of those that are false.
	Labels    []string `json:"labels"`
	Condition string   `json:"condition,omitempty"`
	// Origin is the split that made the block, unless it is of the first partition.
	Origin string   `json:"origin,omitempty"`
	Values []string `json:"values"`
	// Must has the must-successors, and May the other may-successors.
	Must []string `json:"must"`
	May  []string `json:"may"`
}

// SmallKMTS is the most blocks that are described and drawn at every step.
const SmallKMTS = 24

// NewAbstraction returns the view of a refinement for the specs at some indexes.
func NewAbstraction(model symbolic.Model, indexes []int, r *symbolic.Refinement) *Abstraction {
	a := &Abstraction{Reachable: Count{model.Kripke().Reachable().Count()}, DecidedOn: level(!r.Concrete)}
	a.Model, a.Warnings = model.Name(), warnings(model)
	var targets []symbolic.Spec
	specs := model.Specs()
	for i, index := range indexes {
		targets = append(targets, specs[index])
		a.Specs = append(a.Specs, newSpec(index+1, specs[index], r.Holds[i]))
	}
	a.Steps = Rounds(model, targets, r)
	a.AbstractStates, a.Refinements = a.Steps[len(a.Steps)-1].AbstractStates, few(r.Refinements)
	return a
}

func level(abstract bool) string {
	if abstract {
		return "abstract"
	}
	return "concrete"
}

// Summary says how the specs were decided.
func (a *Abstraction) Summary() string {
	return refinementSummary(a.AbstractStates, a.Refinements, a.DecidedOn)
}

func refinementSummary(blocks, refinements Count, decidedOn string) string {
	size := blocks.Of("abstract state") + " after " + refinements.Of("refinement")
	if decidedOn == level(false) {
		return "Still unknown with " + size + ", so decided on the concrete model."
	}
	return "Decided with " + size + "."
}

// Rounds returns the steps of a refinement that was made for some targets.
func Rounds(model symbolic.Model, targets []symbolic.Spec, r *symbolic.Refinement) []Round {
	conditions := map[symbolic.States]string{} // most blocks outlive a round
	origins := map[symbolic.Block]string{}
	var rounds []Round
	for i, step := range r.Steps {
		list := step.KMTS.Blocks().List()
		round := Round{AbstractStates: few(len(list)), Verdicts: spell(step.Verdicts), Splits: spell(step.Splits)}
		if len(list) <= SmallKMTS || i == len(r.Steps)-1 {
			round.Blocks = newBlocks(step.KMTS, targets, origins)
		}
		for j := 0; j < len(list) && len(list) <= SmallKMTS; j++ {
			states := step.KMTS.States(list[j])
			if _, known := conditions[states]; !known {
				conditions[states] = model.Describe(states, model.Kripke().States())
			}
			round.Blocks[j].Condition = conditions[states]
		}
		for _, split := range step.Splits {
			if split.New != split.Block {
				origins[split.New] = strings.TrimSuffix(split.String(), " become "+split.New.String())
			}
		}
		rounds = append(rounds, round)
	}
	return rounds
}

func spell[T fmt.Stringer](items []T) []string {
	texts := []string{}
	for _, item := range items {
		texts = append(texts, item.String())
	}
	return texts
}

func newBlocks(m *symbolic.KMTS, targets []symbolic.Spec, origins map[symbolic.Block]string) []Block {
	var values []symbolic.Value
	for _, spec := range targets {
		values = append(values, m.Value(spec))
	}
	var blocks []Block
	for _, b := range m.Blocks().List() {
		must := m.Post(symbolic.Must, m.Set(b))
		block := Block{
			Name: b.String(), States: Count{m.States(b).Count()}, Initial: m.Initial().Has(b), Labels: []string{}, Origin: origins[b],
			Must: spell(must.List()), May: spell(m.Post(symbolic.May, m.Set(b)).Minus(must).List()),
		}
		for _, atom := range m.Atoms() {
			if truth := m.Label(atom).At(b); truth != symbolic.Unknown {
				block.Labels = append(block.Labels, Literal(atom, truth == symbolic.True))
			}
		}
		for _, value := range values {
			block.Values = append(block.Values, value.At(b).String())
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// Literal spells an atom, or its negation.
func Literal(atom string, positive bool) string {
	if positive {
		return atom
	}
	return ctl.Not(ctl.Atom(atom)).String()
}

// Summary gives a round's size and verdicts.
func (r Round) Summary() string {
	return r.AbstractStates.Of("block") + ", " + tally(r.Verdicts)
}

// tally says how many specs have each verdict.
func tally(verdicts []string) string {
	if len(verdicts) == 1 {
		return "the spec is " + verdicts[0]
	}
	var parts []string
	for _, truth := range spell([]symbolic.Truth{symbolic.True, symbolic.False, symbolic.Unknown}) {
		if others := slices.DeleteFunc(slices.Clone(verdicts), func(v string) bool { return v == truth }); len(others) < len(verdicts) {
			parts = append(parts, english.Few(len(verdicts)-len(others), "spec")+" "+truth)
		}
	}
	return strings.Join(parts, ", ")
}

// Value spells the specs' values in a block: one as a word, several as T, F or ?.
func (b Block) Value() string {
	if len(b.Values) == 1 {
		return b.Values[0]
	}
	return strings.NewReplacer("true", "T", "false", "F", "unknown", "?").Replace(strings.Join(b.Values, ""))
}

// Meaning is the block's condition if it has a short one, and else where it came from.
func (b Block) Meaning() string {
	const short = 64
	switch {
	case b.Condition != "" && len(b.Condition) <= short:
		return b.Condition
	case b.Origin != "":
		return "from " + b.Origin
	case len(b.Labels) > 0:
		return "the rest where " + strings.Join(b.Labels, " & ")
	default:
		return "the rest"
	}
}

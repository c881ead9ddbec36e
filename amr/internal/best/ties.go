package best

import "github.com/amr-bdd/amr-bdd/symbolic"

// ties lists what counts against a repair among those of equal score, the gravest
// first. So a removal comes before a relabelling, that before a new transition, and a
// new state last.
func (s *search) ties(r *ranked) []int {
	if r.ties != nil {
		return r.ties
	}
	e := s.found.edits(r)
	onward := e.add.From(e.newStates).Transitions()
	overridden := 0
	if s.found.readable && !e.add.IsEmpty() {
		overridden = s.overridden(e.add)
	}
	r.ties = []int{
		count(r.vacuous),
		s.novelty(e.newStates, onward),
		overridden,
		s.length(e.add.Minus(onward), e.remove),
		count(len(e.labels) > 0),
	}
	return r.ties
}

// count returns how many of some conditions are true.
func count(conditions ...bool) (n int) {
	for _, c := range conditions {
		if c {
			n++
		}
	}
	return n
}

// novelty is 0 without new states, and higher the less the transitions that leave
// them are those that the file would give them.
func (s *search) novelty(newStates states, onward relation) int {
	if newStates.IsEmpty() {
		return 0
	}
	written := s.p.M.Written(newStates).Transitions()
	return 1 + count(onward != written, !onward.Minus(written).IsEmpty(), onward.Minus(newStates.Loops()).IsEmpty())
}

// length is 0 without new transitions, 1 if they only skip a removed one, and else
// higher the more variables they change. A self-loop counts as long, since it lets the
// system stall.
func (s *search) length(added, removed relation) int {
	if added.IsEmpty() {
		return 0
	}
	from := added.Sources()
	if from.SubsetOf(removed.Sources()) && added.Targets().SubsetOf(s.p.M.Post(removed.From(from).Targets()).Minus(from)) {
		return 1
	}
	n := 1 + exactChanges*count(added.Meets(from.Loops()))
	for _, near := range s.radii() {
		n += count(!added.Minus(near).IsEmpty())
	}
	return n
}

func (s *search) makesVacuous(k *symbolic.Kripke) bool { return s.p.MakesVacuous(k, s.specs...) }

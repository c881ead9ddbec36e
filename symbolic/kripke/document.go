package kripke

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// A document is the syntax of a model file.
type document struct {
	file *source.File
	span
	members                                []span // of the outer object, each from key to value
	propositions, initial, specs, ltlSpecs list
	states, transitions                    table

	// These are set by validate.
	numbers *numbering // of the states
	steps   []transition
}

// A list is an array of strings. Its span is empty if the file lacks it.
type list struct {
	span
	words []word
}

// A table is an object that gives each state a list.
type table struct {
	span
	entries []entry
	places  map[string]uint64 // of each key, in entries
	words   int               // in all the lists
}

type entry struct {
	key word
	list
}

func (s span) missing() bool { return s.end == 0 }

var keys = []string{"propositions", "states", "initial", "transitions", "specs", "ltl_specs"}

func parse(name string, data []byte) (*document, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	d, s := &document{file: file}, &scanner{file: file}
	d.span, _, err = s.object(`an object with "states", "initial" and "transitions"`, func(key word) error {
		err := d.member(s, key)
		d.members = append(d.members, span{key.start, s.at})
		return err
	})
	if err != nil {
		return nil, err
	}
	if r, _ := s.peek(); r != endOfFile {
		return nil, s.unexpected("the end of the file")
	}
	for i, required := range []span{d.states.span, d.initial.span, d.transitions.span} {
		if required.missing() {
			return nil, file.Errorf(d.start, "the model has no %q", keys[i+1])
		}
	}
	return d, nil
}

// member reads the value of one key of the outer object.
func (d *document) member(s *scanner, key word) (err error) {
	switch key.text {
	case "propositions":
		d.propositions, err = s.list(`a list of propositions, as in ["p", "q"]`)
	case "states":
		d.states, err = s.table(`each state with its true propositions, as in {"s0": ["p"]}`,
			`a list of the state's true propositions, as in ["p"] or []`)
	case "initial":
		d.initial, err = s.list(`a list of states, as in ["s0"]`)
	case "transitions":
		d.transitions, err = s.table(`each state with its successors, as in {"s0": ["s1"]}`,
			`a list of successors, as in ["s1"]`)
	case "specs":
		d.specs, err = s.list(`a list of formulas, as in ["AG p"]`)
	case "ltl_specs":
		d.ltlSpecs, err = s.list(`a list of LTL formulas, as in ["G F p"]`)
	default:
		return d.file.Errorf(key.start, "unknown key %q", key.text).
			WithFix("the keys are %s", strings.Join(keys, ", ")).WithSuggestion(key.text, keys)
	}
	return err
}

func (s *scanner) list(what string) (l list, err error) {
	// Lists share their arrays, since a large file has very many.
	const shared = 1024
	if l.words = s.room; cap(l.words) < shared/64 {
		l.words = make([]word, 0, min(shared, len(s.file.Text)))
	}
	l.span, err = s.sequence('[', ']', what, func() error {
		w, err := s.word()
		l.words = append(l.words, w)
		return err
	})
	l.words, s.room = slices.Clip(l.words), l.words[len(l.words):]
	return l, err
}

func (s *scanner) table(what, row string) (t table, err error) {
	t.span, t.places, err = s.object(what, func(key word) error {
		l, err := s.list(row)
		t.entries, t.words = append(doubled(t.entries), entry{key, l}), t.words+len(l.words)
		return err
	})
	return t, err
}

// declared lists the propositions once each, in the file's order.
func (d *document) declared() []string {
	names := newNumbering()
	names.addAll(d.propositions.words)
	if d.propositions.missing() {
		for _, state := range d.states.entries {
			names.addAll(state.words)
		}
	}
	return names.names
}

// validate reports the first name that is unknown, or state that is incomplete.
func (d *document) validate() error {
	states, propositions := &numbering{make([]string, len(d.states.entries)), d.states.places}, newNumbering()
	for i, state := range d.states.entries {
		states.names[i] = state.key.text
	}
	d.numbers = states
	for _, p := range d.declared() {
		propositions.add(p)
	}
	for _, state := range d.states.entries {
		if err := d.known(propositions, "proposition", state.words...); err != nil {
			return err
		}
	}
	if len(d.initial.words) == 0 {
		return d.file.Errorf(d.initial.start, "the model has no initial state")
	}
	if err := d.known(states, "state", d.initial.words...); err != nil {
		return err
	}
	return d.validateTransitions(states)
}

func (d *document) validateTransitions(states *numbering) error {
	moves := make([]bool, len(states.names))
	d.steps = make([]transition, 0, d.transitions.words)
	for _, from := range d.transitions.entries {
		source, ok := states.codes[from.key.text]
		if !ok {
			return d.known(states, "state", from.key)
		}
		for _, to := range from.words {
			target, ok := states.codes[to.text]
			if !ok {
				return d.known(states, "state", to)
			}
			d.steps = append(d.steps, transition{source, target})
		}
		if len(from.words) == 0 {
			return d.blocked(from.key)
		}
		moves[source] = true
	}
	for code, ok := range moves {
		if !ok {
			return d.blocked(d.states.entries[code].key)
		}
	}
	return nil
}

func (d *document) known(names *numbering, kind string, words ...word) error {
	for _, w := range words {
		if _, ok := names.codes[w.text]; !ok {
			return d.file.Errorf(w.start, "unknown %s %q", kind, w.text).
				WithFix(`declare it under "%ss"`, kind).WithSuggestion(w.text, names.names)
		}
	}
	return nil
}

func (d *document) blocked(state word) error {
	return d.file.Errorf(state.start, "state %q has no successor", state.text).
		WithFix(`if the system stops there, give it a loop under "transitions": %[1]s: [%[1]s]`, source.Quote(state.text))
}

// doubled returns s with room for one more. A large slice is copied less often
// than under append.
func doubled[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s))
}

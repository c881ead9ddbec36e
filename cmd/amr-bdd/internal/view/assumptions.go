package view

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

// Assumptions are the options that a result is relative to: under others, there
// may be a cheaper repair, or one where there was none.
type Assumptions struct {
	Env     []string `json:"env"`
	Protect []string `json:"protect"`
	Allow   []string `json:"allow"`
	Keep    []string `json:"keep"`
	KeepLTL []string `json:"keep_ltl"`
	NoKeep  bool     `json:"no_keep"`
	Strict  bool     `json:"strict,omitempty"`

	allowGiven bool
}

// NewAssumptions returns those of some options, where allow is the edits in force.
func NewAssumptions(o amr.Options, allow amr.Allow) Assumptions {
	list := func(items []string) []string { return append([]string{}, items...) } // never null
	return Assumptions{
		Env: list(o.Env), Protect: list(o.Protect), Allow: allowed(allow), Keep: list(o.Keep), KeepLTL: list(o.KeepLTL),
		NoKeep: o.NoKeep, Strict: o.Strict, allowGiven: o.Allow != amr.Allow{},
	}
}

// An Assumption is a flag, and what it means for the result.
type Assumption struct{ Flag, Meaning string }

// Stated lists the assumptions that the user made.
func (a Assumptions) Stated() []Assumption {
	var list []Assumption
	if len(a.Env) > 0 {
		list = append(list, Assumption{"--env", "the environment picks " + english.List(a.Env, "and")})
	}
	for _, steps := range a.Protect {
		list = append(list, Assumption{"--protect", "these steps stay: " + steps})
	}
	if a.allowGiven {
		list = append(list, Assumption{"--allow", "a repair may only " + a.edits()})
	}
	for _, formula := range a.Keep {
		list = append(list, Assumption{"--keep", "this stays true: " + formula})
	}
	for _, formula := range a.KeepLTL {
		list = append(list, Assumption{"--keep-ltl", "this stays true: " + formula})
	}
	if a.NoKeep {
		list = append(list, Assumption{"--no-keep", "the file's other specs may break"})
	}
	if a.Strict {
		list = append(list, Assumption{"--strict", "no spec may become vacuous"})
	}
	return list
}

// InForce is Stated, with the default edits too.
func (a Assumptions) InForce() []Assumption {
	if a.allowGiven || len(a.Allow) == 0 {
		return a.Stated()
	}
	return append(a.Stated(), Assumption{"default", "a repair may " + a.edits()})
}

func (a Assumptions) edits() string {
	meanings := map[string]string{
		"add": "add transitions", "remove": "remove transitions", "relabel": "relabel states", "states": "add or remove states",
	}
	edits := slices.Clone(a.Allow)
	for i, word := range edits {
		edits[i] = meanings[word]
	}
	return english.List(edits, "and")
}

// EditKinds are the words of --allow, each with its field of a.
func EditKinds(a *amr.Allow) (words []string, fields []*bool) {
	return []string{"add", "remove", "relabel", "states"}, []*bool{&a.Add, &a.Remove, &a.Relabel, &a.States}
}

func allowed(a amr.Allow) []string {
	list := []string{}
	words, fields := EditKinds(&a)
	for i, word := range words {
		if *fields[i] {
			list = append(list, word)
		}
	}
	return list
}

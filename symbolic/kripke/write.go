package kripke

import (
	"context"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Write edits the file's lists in place. There is only the one rendering.
func (m *model) Write(ctx context.Context, repaired *symbolic.Kripke, accept func(*symbolic.Patch) error) (*symbolic.Patch, error) {
	var patch *symbolic.Patch
	err := m.sp.Run(ctx, func() error {
		changes := symbolic.Diff(m.k, repaired)
		text := m.document.file.Splice(m.edit(repaired, changes))
		d, err := load(m.Name(), text)
		if err != nil {
			return err
		}
		back, err := m.model(ctx, d, text)
		if err != nil {
			return err
		}
		if m.skipsLTL {
			back = SkipLTL(back)
		}
		patch = &symbolic.Patch{Text: text, Kripke: back.Kripke(), Specs: back.Specs(), Rules: m.rules(repaired, changes)}
		return accept(patch)
	})
	if err != nil {
		return nil, err
	}
	return patch, nil
}

// An editor collects the changes to a document's text.
type editor struct {
	*model
	edits []source.Edit
}

func (m *model) edit(repaired *symbolic.Kripke, changes symbolic.Edits) []source.Edit {
	set, unset, unused := m.labelChanges(repaired)
	gone := map[string]bool{}
	for _, name := range m.namesOf(m.members(changes.RemovedStates)) {
		gone[name] = true
	}
	added := m.members(changes.AddedStates)
	e := &editor{model: m}
	e.table(m.document.states, gone, added, set, unset)
	e.table(m.document.transitions, gone, added, m.targetNames(changes.Added), m.targetNames(changes.Removed))
	e.declarations(unused)
	return e.edits
}

// byState lists names for some states' codes.
type byState map[uint64][]string

// labelChanges returns the propositions that each state gains and loses, and
// whether one is left that no state has.
func (m *model) labelChanges(repaired *symbolic.Kripke) (set, unset byState, unused bool) {
	set, unset = byState{}, byState{}
	for _, p := range m.declared {
		atom := ctl.Proposition(p).Name()
		before, after := m.k.Label(atom), repaired.Label(atom).And(repaired.States())
		for _, code := range m.members(after.Minus(before)) {
			set[code] = append(set[code], p)
		}
		for _, code := range m.members(before.Minus(after)) {
			unset[code] = append(unset[code], p)
		}
		unused = unused || after.IsEmpty()
	}
	return set, unset, unused
}

func (m *model) targetNames(r symbolic.Relation) byState {
	names := byState{}
	for from, targets := range m.successors(r) {
		names[from] = m.namesOf(targets)
	}
	return names
}

// table drops the entries of states that are gone, appends entries for the added
// ones, and edits the lists of the rest.
func (e *editor) table(t table, gone map[string]bool, added []uint64, gained, lost byState) {
	items := make([]item, len(t.entries))
	for i, entry := range t.entries {
		items[i] = item{span{entry.key.start, entry.end}, gone[entry.key.text]}
		if code := e.states.codes[entry.key.text]; !items[i].drop {
			e.list(entry.list, gained[code], lost[code])
		}
	}
	var entries []string
	for _, code := range added {
		entries = append(entries, newEntry(e.states.names[code], gained[code]))
	}
	e.sequence(t.span, items, entries)
}

func (e *editor) list(l list, gained, lost []string) {
	if len(gained)+len(lost) == 0 {
		return
	}
	drop := map[string]bool{}
	for _, name := range lost {
		drop[name] = true
	}
	items := make([]item, len(l.words))
	for i, w := range l.words {
		items[i] = item{w.span, drop[w.text]}
	}
	e.sequence(l.span, items, quoted(gained))
}

// declarations writes the added specs, and declares the propositions if one of
// them would otherwise vanish with its last state.
func (e *editor) declarations(unusedProposition bool) {
	d := e.document
	var members []string
	if unusedProposition && d.propositions.missing() {
		members = append(members, newEntry("propositions", e.declared))
	}
	for _, l := range d.specLists() {
		if added := e.addedSpecs(l.kind); !l.missing() {
			e.list(l.list, added, nil)
		} else if len(added) > 0 {
			members = append(members, newEntry(l.key, added))
		}
	}
	items := make([]item, len(d.members))
	for i, member := range d.members {
		items[i].span = member
	}
	e.sequence(d.span, items, members)
}

// An item is an element of an array or a member of an object.
type item struct {
	span
	drop bool
}

// sequence drops items with their commas, and appends more in the same layout.
func (e *editor) sequence(brackets span, items []item, more []string) {
	replace := func(start, end int, text string) {
		if start < end || text != "" {
			e.edits = append(e.edits, source.Edit{Start: start, End: end, Text: text})
		}
	}
	separator := e.separator(brackets, items)
	tail, last := strings.Join(more, separator), len(items)-1
	kept := last
	for kept >= 0 && items[kept].drop {
		kept--
	}
	for i := range max(kept, 0) {
		if items[i].drop {
			replace(items[i].start, items[i+1].start, "")
		}
	}
	switch {
	case kept >= 0 && tail != "":
		replace(items[kept].end, items[last].end, separator+tail)
	case kept >= 0:
		replace(items[kept].end, items[last].end, "")
	case last >= 0 && tail != "":
		replace(items[0].start, items[last].end, tail)
	default:
		replace(brackets.start+1, brackets.end-1, tail)
	}
}

// separator returns what stands, or would stand, between a sequence's items.
func (e *editor) separator(brackets span, items []item) string {
	text := e.document.file.Text
	if n := len(items); n > 1 {
		return text[items[n-2].end:items[n-1].start]
	}
	if len(items) == 1 {
		if margin := text[brackets.start+1 : items[0].start]; strings.Contains(margin, "\n") {
			return "," + margin
		}
	}
	return ", "
}

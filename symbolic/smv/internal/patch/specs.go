package patch

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A relabelling says where an atom is to count as true, and as false, against
// what its variables say.
type relabelling struct {
	atom       string
	set, unset condition
}

func (w *writer) relabellings() []relabelling {
	var labels []relabelling
	for _, atom := range w.Before.Atoms() {
		if w.After.Label(atom).IsZero() {
			continue
		}
		before, after := w.Before.Label(atom).And(w.reachable), w.After.Label(atom).And(w.reachable)
		if before != after {
			labels = append(labels, relabelling{
				atom:  atom,
				set:   w.express(after.Minus(before).Node(), w.reachable.Minus(after).Node()),
				unset: w.express(before.Minus(after).Node(), before.And(after).Node()),
			})
		}
	}
	return labels
}

// relabel defines a name for each relabelled atom, and has the specs use it. The
// atom stands first in the definition, which is how Relabelled finds it again.
func (b *builder) relabel(labels []relabelling) {
	if len(labels) == 0 {
		return
	}
	bodies := map[string]string{}
	for _, l := range labels {
		body := l.atom
		if l.unset.Expr != cover.False {
			body += " & " + b.spell(l.unset).Not().Operand()
		}
		if l.set.Expr != cover.False {
			body += " | " + b.spell(l.set).Operand()
		}
		bodies[l.atom] = body
		b.notes = append(b.notes, fmt.Sprintf("the specs no longer speak of %s but of a DEFINE that differs from it in the relabelled states: "+
			"this changes what they say, not what the system does", l.atom))
	}
	// The instances of one spec are neighbours, and have their atoms in the same places.
	for specs := b.Flat.Specs; len(specs) > 0; {
		n := 1
		for n < len(specs) && specs[n].Source == specs[0].Source {
			n++
		}
		for i, atom := range specs[0].Atoms {
			if name := b.standIn(specs[:n], i, bodies); name != "" {
				b.replace(atom.Source.Start, atom.Source.End, name)
			}
		}
		specs = specs[n:]
	}
	for _, spec := range b.Added {
		for i, atom := range spec.Atoms {
			b.renamed[atom.Name] = b.standIn([]*flat.Spec{spec}, i, bodies)
		}
	}
}

// standIn returns the name to put in place of the i-th atom of a spec's
// instances, or "" if it is relabelled in none of them.
func (b *builder) standIn(specs []*flat.Spec, i int, bodies map[string]string) string {
	var instances []*flat.Instance
	var meanings []string
	relabelled := false
	for _, spec := range specs {
		meaning, ok := bodies[spec.Atoms[i].Name]
		if !ok {
			meaning = spec.Atoms[i].Name
		}
		instances, meanings, relabelled = append(instances, spec.Instance), append(meanings, meaning), relabelled || ok
	}
	if !relabelled {
		return ""
	}
	return b.defineIn("label", instances, meanings)
}

var specKeywords = map[syntax.SpecKind]string{syntax.CTLSpec: "SPEC ", syntax.LTLSpec: "LTLSPEC "}

// addedSpecs returns the text of the added specs that the file lacks.
func (b *builder) addedSpecs() (text string) {
	for i, spec := range b.Added {
		same := func(t *flat.Spec) bool { return t.Kind == spec.Kind && t.Formula == spec.Formula }
		if !slices.ContainsFunc(b.Flat.Specs, same) && !slices.ContainsFunc(b.Added[:i], same) {
			text += specKeywords[spec.Kind] + Portable(Rename(spec.Formula, b.renamed)).String() + "\n"
		}
	}
	return text
}

// Rename returns f with other names for the atoms that have one that is not "".
func Rename(f ctl.Formula, names map[string]string) ctl.Formula {
	return transform(f, func(g ctl.Formula) ctl.Formula {
		if g.Op() == ctl.OpAtom && names[g.Name()] != "" {
			return ctl.Atom(names[g.Name()])
		}
		return g
	})
}

// Portable returns f without weak until, which NuSMV lacks.
func Portable(f ctl.Formula) ctl.Formula {
	return transform(f, func(g ctl.Formula) ctl.Formula {
		until, weak := map[ctl.Op]ctl.Op{ctl.AW: ctl.EU, ctl.EW: ctl.AU}[g.Op()]
		if !weak {
			return g
		}
		return ctl.Not(ctl.Binary(until, negate(g.Right()), ctl.And(negate(g.Left()), negate(g.Right()))))
	})
}

func negate(f ctl.Formula) ctl.Formula {
	if f.Op() == ctl.OpNot {
		return f.Left()
	}
	return ctl.Not(f)
}

// transform rebuilds f from its atoms up, passing each subformula through change.
func transform(f ctl.Formula, change func(ctl.Formula) ctl.Formula) ctl.Formula {
	done := map[ctl.Formula]ctl.Formula{}
	for _, g := range f.Subformulas() {
		rebuilt := g
		if g.Op().Arity() > 0 {
			rebuilt = ctl.Binary(g.Op(), done[g.Left()], done[g.Right()]).Within(g.Bounds())
		}
		done[g] = change(rebuilt)
	}
	return done[f]
}

var labelName = regexp.MustCompile(`(^|\.)repair\d*_label\d*$`)

// Relabelled finds the DEFINEs that a patch of original has put in place of
// atoms. It maps each one's name to that of its atom.
func Relabelled(patched, original *flat.Model) map[string]string {
	atoms := map[string]string{}
	for _, d := range patched.Defines {
		if !labelName.MatchString(d.Name) || slices.ContainsFunc(original.Defines, func(e *flat.Define) bool { return e.Name == d.Name }) {
			continue
		}
		first := d.Body
		for first.Op == syntax.And || first.Op == syntax.Or {
			first = first.Args[0]
		}
		atoms[d.Name] = patched.AtomName(first, d.Instance)
	}
	return atoms
}

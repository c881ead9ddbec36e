package family_test

import (
	"os"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// mixed has every kind of spec and of clause, and a DEFINE that the specs read.
const mixed = `MODULE main
IVAR push : boolean;
VAR n : 0..3; busy : boolean; lamp : boolean;
DEFINE full := n = 3; grows := push & !full;
ASSIGN init(n) := 0; init(busy) := FALSE; lamp := n > 1;
  next(n) := case grows : n + 1; busy & n > 1 : n - 1; TRUE : n; esac;
TRANS next(busy) = (full | busy & n > 0)
INVAR n = 0 -> !lamp
JUSTICE !push COMPASSION (full, busy)
SPEC AG EF n = 0
SPEC AG (full -> AF !full) & EG !busy
INVARSPEC grows -> next(n) > n
LTLSPEC G (grows -> X n > 0) & G F (n < 1)
SPEC A [ n < 2 W busy ]`

// The oracle is each edited text, read and checked by itself.
func TestAFamilyAgreesWithItsMembers(t *testing.T) {
	texts := map[string][]byte{"mixed": []byte(mixed)}
	for _, name := range []string{"light", "peterson", "crossing", "shadowed", "unfair"} {
		data, err := os.ReadFile("../../fix/testdata/" + name + ".smv")
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = data
	}
	for name, text := range texts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			compare(t, text)
		})
	}
}

// A member is an edit with the specs that fail after it.
type member struct {
	edit.Edit
	variant edit.Variant
	failed  []int
	stuck   bool
}

func compare(t *testing.T, text []byte) {
	model, err := smv.Read(t.Context(), "m.smv", text, smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	editor, err := model.Text().Editor(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	k, members := model.Kripke(), membersOf(t, model, editor)
	var all []int
	var variants []edit.Variant
	for i := range model.Specs() {
		all = append(all, i)
	}
	for _, m := range members {
		variants = append(variants, m.variant)
	}
	space := family.NewSpace(k.Space())
	counts := family.New(space, editor, model.Specs(), true, 0).Count(variants, all)
	for i, m := range members {
		if counts[i] != (family.Verdict{Stuck: m.stuck, Failed: len(m.failed)}) {
			t.Errorf("%q at %d: %+v, but the specs %v fail and stuck is %t", m.Text, m.Start, counts[i], m.failed, m.stuck)
		}
	}
	refuted := 0
	for i, spec := range model.Specs() {
		checker := family.New(space, editor, model.Specs(), true, 1_000_000)
		if !k.Holds(spec) {
			checker.Explain(k, i, k.Counterexample(spec))
		}
		for j, verdict := range checker.Check(variants, []int{i}, true) {
			m := members[j]
			good := !m.stuck && !slices.Contains(m.failed, i)
			if verdict.Passed() != good {
				t.Errorf("%q at %d: %+v for %s, but the specs %v fail", m.Text, m.Start, verdict, spec.Text, m.failed)
			}
			for known := range checker.Known() {
				if checker.Refutes(known, m.variant) {
					if refuted++; good {
						t.Errorf("%q at %d makes %s hold, but evidence %d is against it", m.Text, m.Start, spec.Text, known)
					}
				}
			}
		}
	}
	if refuted == 0 {
		t.Error("no evidence was against any edit")
	}
}

func membersOf(t *testing.T, model *smv.Model, editor edit.Editor) (members []member) {
	for _, e := range editor.Edits() {
		v, ok := editor.Variant(e)
		back, err := model.Text().Read(t.Context(), e.Edit)
		if !ok || err != nil || len(members) == family.MaxMembers {
			continue
		}
		k := back.Kripke()
		m := member{Edit: e, variant: v, stuck: k.Initial().IsEmpty() || !k.Reachable().SubsetOf(k.Live())}
		for i, spec := range back.Specs() {
			if !k.Holds(spec) {
				m.failed = append(m.failed, i)
			}
		}
		members = append(members, m)
	}
	return members
}

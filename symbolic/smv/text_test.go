package smv

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

// someEdits draws from all that an editor proposes, holes included.
func someEdits(editor edit.Editor, random *rand.Rand, n int) []edit.Edit {
	edits := slices.Clone(editor.Edits())
	for _, h := range editor.Holes() {
		c := edit.Condition{Any: random.IntN(2) == 0}
		for range min(len(h.Scope.Literals), 1+random.IntN(2)) {
			c.Literals = append(c.Literals, h.Scope.Literals[random.IntN(len(h.Scope.Literals))])
		}
		edits = append(edits, h.Fill(c))
	}
	// Each kind gets its turn, however rare it is.
	random.Shuffle(len(edits), func(i, j int) { edits[i], edits[j] = edits[j], edits[i] })
	drawn := map[edit.Kind]int{}
	return slices.DeleteFunc(edits, func(e edit.Edit) bool {
		drawn[e.Kind]++
		return drawn[e.Kind] > n
	})
}

func conjunction(m *bdd.Manager, clauses []edit.Clause, v edit.Variant, role edit.Role) bdd.Node {
	all := m.True()
	for i, c := range clauses {
		if j := slices.IndexFunc(v, func(change edit.Change) bool { return change.Clause == i }); j >= 0 {
			c.Node = v[j].Node
		}
		if c.Role == role {
			all = all.And(c.Node)
		}
	}
	return all
}

// A variant is made by patching clauses. Its oracle is the edited text, read whole.
func TestAVariantMeansWhatItsTextDoes(t *testing.T) {
	compared := map[edit.Kind]int{}
	for seed := range uint64(60) {
		program, meaning := sample.Random(seed)
		if !meaning.Valid {
			continue
		}
		model, err := Read(t.Context(), "m.smv", []byte(program), Options{})
		if err != nil {
			t.Fatal(err)
		}
		editor, err := model.Text().Editor(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		m := model.layout.Manager
		for _, e := range someEdits(editor, rand.New(rand.NewPCG(seed, 0)), 2) {
			v, ok := editor.Variant(e)
			back, err := model.Text().Read(t.Context(), e.Edit)
			if err != nil || !ok {
				continue // the final check, which reads the text, has the last word on errors
			}
			compared[e.Kind]++
			want, clauses := back.(*Model).system, editor.Clauses()
			valuations := conjunction(m, clauses, v, edit.Valuation)
			steps := func(parts bdd.Node) bdd.Node { return parts.And(valuations).And(model.kripke.Space().Inputs().Node()) }
			if valuations != want.Valuations || conjunction(m, clauses, v, edit.Initial).And(valuations) != want.Initial ||
				steps(conjunction(m, clauses, v, edit.Step)) != steps(m.And(want.Parts...)) {
				t.Fatalf("seed %d: the %s %q at %d is encoded as another model than\n%s", seed, e.Kind, e.Text, e.Start, back.Source())
			}
		}
	}
	for _, kind := range []edit.Kind{
		edit.Constant, edit.Variable, edit.Comparison, edit.Connective, edit.Arithmetic, edit.OffByOne, edit.AddNot, edit.DropNot,
		edit.AddNext, edit.DropNext, edit.SetAdd, edit.SetDrop, edit.SwapArgs, edit.AddConjunct, edit.AddDisjunct,
		edit.DropConjunct, edit.DropDisjunct, edit.ReplaceCondition, edit.InsertBranch, edit.DeleteBranch, edit.MoveBranch,
		edit.AddAssignment, edit.AddFairness,
	} {
		if compared[kind] == 0 {
			t.Errorf("no edit of the kind %s was compared", kind)
		}
	}
}

const commented = `MODULE cell(left, right) -- c1
VAR on : boolean; -- c2
	n : 0..3;
ASSIGN
	-- c3
	next(on) := case
		left &   -- c4
		  right	: TRUE;  -- c5
		-- c6
		n=3|left&on : {FALSE, /-- c7 --/ TRUE};
		TRUE	: on; -- c8
	esac;
	next(n) := n<3 ? n+1 : 0-0;
MODULE main
VAR a : boolean; c : cell(a, /-- c9 --/ !a);
INIT a -- c10
TRANS next(a)|c.on -- c11
SPEC AG c.on`

func TestEveryEditKeepsTheCommentsAndParses(t *testing.T) {
	model, err := Read(t.Context(), "m.smv", []byte(commented), Options{})
	if err != nil {
		t.Fatal(err)
	}
	editor, err := model.Text().Editor(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	comments := func(text string) []string {
		return slices.Sorted(slices.Values(regexp.MustCompile(`(?m)-- c\d+( --/|$)`).FindAllString(text, -1)))
	}
	edits := someEdits(editor, rand.New(rand.NewPCG(1, 0)), 1000)
	if len(edits) < 100 {
		t.Fatalf("only %d edits", len(edits))
	}
	for _, e := range edits {
		text := commented[:e.Start] + e.Text + commented[e.End:]
		if !slices.Equal(comments(text), comments(commented)) {
			t.Errorf("the %s loses a comment:\n%s", e.Kind, text)
		}
		_, err := model.Text().Read(t.Context(), e.Edit)
		if err != nil && (strings.Contains(err.Error(), "but found") || strings.Contains(err.Error(), "is not declared")) {
			t.Errorf("the %s garbles the text: %v", e.Kind, err)
		}
	}
}

func TestUsageFindsWhatHasNoEffect(t *testing.T) {
	const text = `MODULE main VAR x : {a, b, c}; y : boolean; unread : boolean;
ASSIGN init(x) := a; init(y) := TRUE; next(y) := y;
next(x) := case x = a & y : b; x = a : c; x = a : a; x = b : a; TRUE : x; esac;`
	model, err := Read(t.Context(), "m.smv", []byte(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	usage := model.Text().Usage()
	var dead []string
	for _, span := range usage.DeadBranches {
		dead = append(dead, text[span.Start:span.End])
	}
	if !slices.Equal(dead, []string{"x = a : c", "x = a : a"}) || usage.Impossible != 1 || usage.IdleConditions != 1 ||
		!slices.EqualFunc(usage.DeadValues, []string{"x = c", "y = FALSE"}, func(v edit.Value, text string) bool { return v.Text == text }) ||
		usage.Overlaps != 2 || usage.UnreadNames != 2 {
		t.Errorf("dead branches %q, and %+v", dead, usage)
	}
}

func TestAMovedBranchTakesItsComments(t *testing.T) {
	const text = `MODULE main VAR n : 0..3; reset : boolean;
ASSIGN next(n) := case
  -- count up
  n < 3 : n + 1;
  -- reset wins
  reset : 0; -- at once
  TRUE : n;
esac;`
	model, err := Read(t.Context(), "m.smv", []byte(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	editor, err := model.Text().Editor(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	edits := editor.Edits()
	e := edits[slices.IndexFunc(edits, func(e edit.Edit) bool { return e.Kind == edit.MoveBranch })]
	if want := "-- reset wins\n  reset : 0; -- at once\n  -- count up\n  n < 3 : n + 1;"; e.Text != want {
		t.Errorf("got\n%s\nwant\n%s", e.Text, want)
	}
}

package amr_test

import (
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
)

func TestRefusalsExplainThemselves(t *testing.T) {
	const frozen = "FROZENVAR f : boolean; VAR b : boolean; INIT !f & !b "
	for _, c := range []struct {
		model   string
		options amr.Options
		reason  string
	}{
		{counter + "SPEC AG x > 0", amr.Options{}, "false in an initial state's own labels (x = 0)"},
		{counter + "SPEC EF x > 3", amr.Options{}, "needs a state where x > 3, and no valuation"},
		{counter + "SPEC AX x = 2 & EX !(x = 2)", amr.Options{}, "is unsatisfiable"},
		{counter + "SPEC AG x < 3 SPEC EX x = 1 SPEC AF x = 3", amr.Options{}, "AG x < 3 contradicts the kept spec AF x = 3"},
		{counter + "SPEC AX x = 2 SPEC AX x = 3", amr.Options{}, "AX x = 2 and AX x = 3 contradict each other"},
		{counter + "SPEC AG x < 3", amr.Options{Allow: removeOnly}, "no edits of the allowed kinds"},
		{counter + "INVARSPEC next(x) != 2", amr.Options{Allow: amr.Allow{Add: true}}, "none may be removed"},
		{counter + "INVARSPEC next(x) != 1", amr.Options{Protect: []string{"TRUE"}}, "by a protected step"},
		{frozen + "SPEC AG !b", amr.Options{Env: []string{"b"}}, "the environment can force AG !b to fail"},
	} {
		result := repair(t, c.model, c.options)
		if result.Status != amr.Impossible || !strings.Contains(result.Reason, c.reason) || result.Fix != nil {
			t.Errorf("%s\ngot %s: %s\nwant impossible: %s", c.model, result.Status, result.Reason, c.reason)
		}
	}
}

// Line 1 of each model is MODULE main, and counter takes line 2.
func TestARefusalNamesTheLinesThatItRestsOn(t *testing.T) {
	for model, want := range map[string]string{
		"VAR n : 0..2; INIT n = 0\nFAIRNESS n = 2\nINVARSPEC n < 2":                              "given FAIRNESS n = 2 (line 3):",
		"VAR n : 0..3; INIT n = 0\nFAIRNESS n = 1\nJUSTICE n > 1\nSPEC AG n != 2 SPEC AG n != 3": "given JUSTICE n > 1 (line 4):",
		"VAR b : boolean;\nFROZENVAR f : boolean; INIT !f SPEC EF f":                             "given FROZENVAR f : boolean (line 3)",
		"VAR x : 0..3; INIT x = 0\nINVAR x < 3\nINVAR x != 1\nSPEC EF x = 3":                     "given INVAR x < 3 (line 3)",
		counter + "SPEC EF x > 3":                                              "given VAR x : 0..3 (line 2)",
		counter + "DEFINE big := x > 5;\nSPEC EF big":                          "given big := x > 5 (line 3) and VAR x",
		counter + "VAR b : boolean; INVAR x < 9\nASSIGN b := x > 5; SPEC AF b": "given b := x > 5 (line 4)",
		counter + "SPEC AG x > 0":                                              "see init(x) := 0 (line 2)",
		counter + "VAR f : boolean; SPEC AG f":                                 "nothing sets the first value of VAR f : boolean (line 3)",
	} {
		result := repair(t, model, amr.Options{})
		if result.Status != amr.Impossible || !strings.Contains(result.Reason, want) || strings.Contains(result.Hint, "relabel") {
			t.Errorf("%s\ngot %s: %s; %s\nwant impossible: %s", model, result.Status, result.Reason, result.Hint, want)
		}
	}
}

func TestAHintLeadsToARepair(t *testing.T) {
	const stays = counter + "SPEC AG x < 3 SPEC AG (x = 3 -> AX x = 3)"
	for _, c := range []struct {
		model             string
		refused, followed amr.Options
		hint              string
	}{
		{"VAR f : boolean; ASSIGN next(f) := f; SPEC !EF f SPEC EF f", amr.Options{}, amr.Options{Only: []string{"2"}}, "--only for EF f"},
		{counter + "SPEC AG x < 3", amr.Options{Allow: removeOnly}, amr.Options{}, "--allow add,remove,states"},
		{counter + "SPEC AG x < 3", amr.Options{Allow: removeOnly, Protect: []string{"TRUE"}}, amr.Options{}, "--allow add,remove,states and less --protect together"},
		{
			"VAR b : boolean; INIT !b SPEC AG !b", amr.Options{Env: []string{"b"}, Protect: []string{"!next(b)"}, Allow: removeOnly},
			amr.Options{Protect: []string{"!next(b)"}, Allow: removeOnly}, "less --env",
		},
		{
			counter + "SPEC AG x < 3 SPEC AF x = 3", amr.Options{}, amr.Options{NoKeep: true, Only: []string{"1"}},
			"keeping fewer specs (--no-keep, with --only for those that fail)",
		},
		{stays, amr.Options{Strict: true, Keep: []string{"AX x = 1"}}, amr.Options{Keep: []string{"AX x = 1"}},
			"without --strict, or keeping fewer specs (--no-keep, with --only for those that fail)"},
	} {
		result := repair(t, c.model, c.refused)
		if _, flags, _ := strings.Cut(result.Hint, "try "); result.Status != amr.Impossible || flags != c.hint {
			t.Errorf("%s\ngot %s, with the hint %q; want to try %s", c.model, result.Status, result.Hint, c.hint)
		}
		fix(t, c.model, c.followed)
	}
}

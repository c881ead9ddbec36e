package picture

import (
	"context"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// repaired draws the repair of a sample model.
func repaired(t *testing.T, name string, options amr.Options) (before, after *Graph) {
	t.Helper()
	data, err := os.ReadFile("../../../../testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	model, err := kripke.Read(t.Context(), name, data)
	if strings.HasSuffix(name, ".smv") {
		model, err = smv.Read(t.Context(), name, data, smv.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	result, err := amr.Repair(t.Context(), model, options)
	if err != nil || result.Status != amr.Repaired {
		t.Fatalf("%s: %+v, %v", name, result, err)
	}
	k, specs := result.Model.Kripke(), result.Model.Specs()
	return Repair(k, result.Fix.Kripke, specs[:1], Run{Spec: 1, Trace: k.Counterexample(specs[0])})
}

// places returns the rectangle around each first line of a label in an SVG.
func places(svg string) map[string]string {
	found := map[string]string{}
	for _, m := range regexp.MustCompile(`<rect (x=.*?) rx.*\n(?:<rect.*\n)?<text.*?>(.*?)<`).FindAllStringSubmatch(svg, -1) {
		found[m[2]] = m[1]
	}
	return found
}

func TestNodesAreToldApartAndStayInPlace(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel() // which leaves no time for Graphviz
	for _, c := range []struct {
		model   string
		options amr.Options
	}{
		{"lock-4.smv", amr.Options{}},
		{"lock-4.smv", amr.Options{Allow: amr.Allow{Relabel: true}}},
		{"jam-4.smv", amr.Options{}},
		{"ado.json", amr.Options{Strategy: amr.Paper}},
		{"ado.json", amr.Options{Specs: []string{"EX (q & AX (q & !EX q))"}, NoKeep: true, Allow: amr.Allow{Add: true, States: true}}},
	} {
		for _, ctx := range []context.Context{t.Context(), ended} {
			before, after := repaired(t, c.model, c.options)
			for _, g := range []*Graph{before, after} {
				wantOwnDescriptions(t, c.model, g)
			}
			wideBefore, narrowBefore := before.SVG(ctx)
			wideAfter, narrowAfter := after.SVG(ctx)
			if got := len(places(wideBefore)); got != len(before.Nodes) || strings.Contains(wideAfter+narrowAfter, "NaN") {
				t.Errorf("%s: %d of %d nodes are drawn, or not at a number:\n%s", c.model, got, len(before.Nodes), wideAfter)
			}
			for was, is := range map[string]string{wideBefore: wideAfter, narrowBefore: narrowAfter} {
				for node, place := range places(was) {
					if moved := places(is)[node]; moved != place {
						t.Errorf("%s: %s moves from %s to %s", c.model, node, place, moved)
					}
				}
			}
		}
	}
}

// wantOwnDescriptions wants blocks to differ in more than their names and counts.
// Relabelling may well make two alike.
func wantOwnDescriptions(t *testing.T, model string, g *Graph) {
	t.Helper()
	var seen []string
	for _, n := range g.Nodes {
		text := regexp.MustCompile(`^b\d+: .*`).ReplaceAllString(strings.Join(n.Lines, "\n"), "")
		if slices.Contains(seen, text) && n.Mark != Relabelled {
			t.Errorf("%s: two nodes say %q", model, text)
		}
		seen = append(seen, text)
	}
}

func TestLongNamesStayDifferent(t *testing.T) {
	long := strings.Repeat("x", 50)
	g := &Graph{Nodes: []Node{{Lines: []string{long + "1" + long}}, {Lines: []string{long + "2" + long}}, {Lines: []string{long + "3"}}}}
	short := long[:22] + "…" + long[:20]
	if got := g.labels(); !slices.EqualFunc(got, [][]string{{short + "x"}, {short + "x", "(2)"}, {short + "3"}}, slices.Equal) {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAWholeLayoutIsTakenFromGraphviz(t *testing.T) {
	g := &Graph{Nodes: []Node{{Lines: []string{"a"}}}, Edges: []Edge{{Label: "loop"}}}
	shareFrame(g)
	const node, edge = "node n0 1 2 0.4 0.4 \"\" rounded box black grey\n", "edge n0 n0 4 1 1 2 2 3 3 4 4 xxxxx 5 6 solid #000000\n"
	if l, err := g.frame.readPlain(node + edge); err != nil || l.boxes[0].centre != 72-144i || l.curves[0][3] != 288-288i || real(l.labels[0]) != 360 {
		t.Errorf("got %+v, %v", l, err)
	}
	for _, text := range []string{"", "<svg>", node, edge, node + edge[:20], node + strings.Replace(edge, "#000000", "#000001", 1)} {
		if _, err := g.frame.readPlain(text); err == nil {
			t.Errorf("%q passed for a layout", text)
		}
	}
}

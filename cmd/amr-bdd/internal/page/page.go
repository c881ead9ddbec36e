// Package page writes a result as one HTML page that needs no other file, no
// network and no script.
package page

import (
	"bytes"
	"context"
	_ "embed" // the template and its style
	"html/template"
	"strings"
	"time"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/bench"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/picture"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

var (
	//go:embed page.html
	templates string
	//go:embed fix.html
	fixTemplates string
	//go:embed style.css
	style string
)

// Check returns the page of a check.
func Check(ctx context.Context, c *view.Check, model *picture.Graph) ([]byte, error) {
	return render(ctx, "check", struct {
		*view.Check
		Picture *picture.Graph
	}{c, model})
}

// Abstraction returns the page of an abstraction.
func Abstraction(ctx context.Context, a *view.Abstraction) ([]byte, error) {
	return render(ctx, "abstract", a)
}

// A Story is a repair with all that its page shows besides.
type Story struct {
	*view.Repair
	Before, After *picture.Graph
	Rounds        []view.Round
}

// Repaired reports whether there is a change to show.
func (s Story) Repaired() bool { return s.Status == amr.Repaired }

// Repair returns the page of a repair.
func Repair(ctx context.Context, s Story) ([]byte, error) { return render(ctx, "repair", s) }

// Fix returns the page of a fix.
func Fix(ctx context.Context, f *view.Fix) ([]byte, error) { return render(ctx, "fix", f) }

// Bench returns the page of some benchmark results.
func Bench(ctx context.Context, results *bench.Results) ([]byte, error) {
	return render(ctx, "bench", results)
}

// patience is how long Graphviz has for all the pictures of a page.
const patience = 10 * time.Second

// render parses the templates when they are needed, to keep start-up short.
func render[T any](ctx context.Context, name string, data T) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	t, err := template.New(name + " page").Funcs(template.FuncMap{
		"style": func() template.CSS { return template.CSS(style) },
		// The pictures escape their own text.
		"svg": func(g *picture.Graph) drawn {
			wide, narrow := g.SVG(ctx)
			return drawn{template.HTML(wide), template.HTML(narrow)}
		},
		"plot": func(p bench.Plot) template.HTML { return template.HTML(p.SVG) },
		"kmts": drawable, "diff": diffLines, "join": strings.Join,
		"arrows":   strings.NewReplacer("->", "→").Replace,
		"sentence": func(s string) string { return strings.ToUpper(s[:1]) + s[1:] },
		"next":     func(i int) int { return i + 1 },
	}).Parse(templates + fixTemplates)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = t.ExecuteTemplate(&b, name, data)
	return []byte(source.Visible(b.String())), err
}

// drawn is a picture, and another for a phone if it needs one.
type drawn struct{ Wide, Narrow template.HTML }

// drawable returns the picture of a round, or nil if it would be a tangle.
func drawable(round view.Round) *picture.Graph {
	const mostEdges = 150
	if g := picture.KMTS(round); len(g.Nodes) > 0 && len(g.Nodes) <= view.SmallKMTS && len(g.Edges) <= mostEdges {
		return g
	}
	return nil
}

type diffLine struct{ Class, Text string }

// diffLines splits a unified diff, which has the model's own line ends and byte-order mark.
func diffLines(diff string) []diffLine {
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "")
	classes := map[byte]string{'+': "plus", '-': "minus", '@': "hunk"}
	var lines []diffLine
	for line := range strings.Lines(diff) {
		class := classes[line[0]]
		if len(lines) < 2 {
			class = "hunk"
		}
		lines = append(lines, diffLine{class, lineEnds.Replace(line)})
	}
	return lines
}

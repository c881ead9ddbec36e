package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// scaled is a repair of a model with 10^n states.
func scaled(n int, method string, seconds float64) result.Row {
	return result.Row{
		Case:   result.Case{Experiment: result.Scaling, Family: "lock", N: n, Method: method},
		Status: "repaired", Seconds: seconds, PeakBytes: 1 << 24, States: result.Count("1" + strings.Repeat("0", n)),
	}
}

func checked(file, method, status string, seconds float64) result.Row {
	return result.Row{Case: result.Case{Experiment: result.Check, File: file, Method: method}, Status: status, Seconds: seconds}
}

func wantRow(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCrossoverIsPastTheLastLoss(t *testing.T) {
	refused := scaled(5, result.Explicit, 0)
	refused.Status = result.TooLarge
	rows := []result.Row{
		scaled(1, result.Explicit, 2), scaled(1, result.Paper, 1),
		scaled(2, result.Explicit, 1), scaled(2, result.Paper, 2),
		scaled(3, result.Explicit, 4), scaled(3, result.Paper, 2),
		scaled(4, result.Explicit, 40), scaled(4, result.Paper, 2.5),
		refused, scaled(5, result.Paper, 3),
	}
	wantRow(t, crossoverTable(rows).Rows[0], "lock", "paper", "N = 3, 1,000 states", "4", "10,000", "40.0 s", "2.50 s", "16.0")
}

func TestExponentIsFittedToTheLargestSizes(t *testing.T) {
	rows := []result.Row{scaled(1, result.Best, 50)}
	for _, n := range []int{2, 4, 8} {
		rows = append(rows, scaled(n, result.Best, math.Pow(float64(n), 2.5)/7))
	}
	if got := growthTable(rows).Rows[0]; got[3] != "2 to 8" || got[6] != "2.5" {
		t.Errorf("got %q", got)
	}
}

func TestGeometricMeanIsOverTheFasterMode(t *testing.T) {
	table := checkTable("Checking", []result.Row{
		checked("a", result.Checker, result.Done, 1), checked("a", result.NuSMV, result.Done, 100), checked("a", result.NuSMVDynamic, result.Done, 8),
		checked("b", result.Checker, result.Done, 4), checked("b", result.NuSMV, result.Done, 2), checked("b", result.NuSMVDynamic, result.Timeout, 1),
		checked("c", result.Checker, result.Done, 1), checked("c", result.NuSMV, result.Timeout, 5),
	})
	notes := strings.Join(table.Notes, " ")
	if !strings.Contains(notes, "mean is 0.500, on the 2 models") || !strings.Contains(notes, "Only check answers 1, and only NuSMV 0") {
		t.Errorf("got %s", notes)
	}
}

func TestQualityIsScoredAgainstProvedMinima(t *testing.T) {
	quality := func(method string, samples ...result.Sample) result.Row {
		return result.Row{Case: result.Case{Experiment: result.Quality, Family: "f", N: 6, Method: method}, Samples: samples}
	}
	proved := func(cost int) result.Sample { return result.Sample{Cost: cost, Proved: true} }
	table := qualityTable([]result.Row{
		quality(result.Paper, result.Sample{Cost: 2}, result.Sample{Cost: 3}, result.Sample{}, result.Sample{Cost: 9}, result.Sample{Seconds: 5}),
		quality(result.Exact, proved(2), proved(1), proved(4), result.Sample{Cost: 5}, proved(0)),
	})
	wantRow(t, table.Rows[0], "f", "6", "paper", "75% of 4", "33.3% of 3", "2.00", "3.00", "1.00 s")
}

func TestPlotsAreWellFormedPastTheRangeOfAFloat(t *testing.T) {
	rows := []result.Row{scaled(1, result.Best, 0.01), scaled(400, result.Best, 30), scaled(1, "<b>&", 1)}
	plots := Plots(rows)
	if len(plots) != 2 {
		t.Fatalf("got %d plots", len(plots))
	}
	for _, p := range plots {
		var svg struct {
			Lines []struct{} `xml:"polyline"`
		}
		if err := xml.Unmarshal([]byte(p.SVG), &svg); err != nil || len(svg.Lines) != 2 || !strings.Contains(p.SVG, ">400</tspan>") ||
			strings.Contains(p.SVG, "NaN") || strings.Contains(p.SVG, "Inf") {
			t.Errorf("%v: %s", err, p.SVG)
		}
	}
}

func TestCSVKeepsTextAsText(t *testing.T) {
	var out bytes.Buffer
	if err := WriteCSV(&out, []result.Row{checked("=a,\"b\"\x1b.smv", result.Checker, result.Done, 1)}); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(&out).ReadAll()
	if err != nil || records[1][slices.Index(records[0], "file")] != `'=a,"b"�.smv` {
		t.Errorf("got %q, %v", records, err)
	}
}

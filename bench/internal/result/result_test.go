package result

import (
	"bytes"
	"reflect"
	"strings"
	"testing"
)

func row(n int, status string, seconds float64) Row {
	return Row{Case: Case{Experiment: Scaling, Family: "lock", N: n, Method: Best}, Status: status, Seconds: seconds}
}

func TestRowsAreReadAsWritten(t *testing.T) {
	want := []Row{row(4, "repaired", 0.5), row(8, Timeout, 5)}
	want[0].States, want[0].Distance, want[0].Phases = "81", "0", []Phase{{"read", 0.25}}
	var file bytes.Buffer
	for _, r := range want {
		if err := r.Write(&file); err != nil {
			t.Fatal(err)
		}
	}
	for _, field := range []string{`"case":"scaling/lock/8/best"`, `"states":"81"`, `"distance":null`} {
		if !strings.Contains(file.String(), field) {
			t.Errorf("no %s in %s", field, &file)
		}
	}
	saved := "\ufeff" + strings.ReplaceAll(file.String(), "\n", "\r\n\r\n")
	if got, err := Read("a.jsonl", []byte(saved)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestABadLineHasAPosition(t *testing.T) {
	for _, line := range []string{`{"experiment":"sca`, `{}`, `[1]`, `null`, `family,n`,
		`{"experiment":"json","method":"best","status":"done","states":"Inf"}`} {
		if _, err := Read("a.jsonl", []byte("\n"+line)); err == nil || !strings.HasPrefix(err.Error(), "a.jsonl:2:1: ") {
			t.Errorf("%s: got %v", line, err)
		}
	}
}

func TestMergeKeepsTheLastAnswer(t *testing.T) {
	got := Merge([]Row{
		row(1, "repaired", 1), row(2, Timeout, 5), row(3, "repaired", 3),
		row(3, Timeout, 1), row(2, "repaired", 9), row(1, "repaired", 2),
	})
	if want := []Row{row(1, "repaired", 2), row(2, "repaired", 9), row(3, "repaired", 3)}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

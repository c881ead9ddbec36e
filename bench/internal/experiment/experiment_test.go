package experiment

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/bench/internal/process"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

func inFolderOfModels(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("models/deep", 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"models/a,b.smv", "models/deep/C.SMV", "models/notes.txt"} {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func names(t *testing.T, selectors ...string) []string {
	t.Helper()
	cases, err := Select(selectors, true)
	if err != nil {
		t.Fatal(err)
	}
	var list []string
	for _, c := range cases {
		list = append(list, c.Name())
	}
	return list
}

func TestSelectors(t *testing.T) {
	inFolderOfModels(t)
	for selector, want := range map[string]string{
		"scaling/lock,jam/8,4,8/best":   "scaling/lock/4/best scaling/lock/8/best scaling/jam/4/best scaling/jam/8/best",
		"table1//2":                     "table1/afs1-ext/2/explicit table1/afs1-ext/2/paper table1/afs1-ext/2/best",
		"repair/bus/5/paper/remove+add": "repair/bus/5/paper/add+remove",
		"check/models/check":            "check/models/a,b.smv/check check/models/deep/C.SMV/check",
		"check/./models/deep/":          "check/models/deep/C.SMV/check check/models/deep/C.SMV/nusmv check/models/deep/C.SMV/nusmv-dynamic",
	} {
		if got := strings.Join(names(t, selector), " "); got != want {
			t.Errorf("%s: got %s", selector, got)
		}
	}
}

func TestEachNameSelectsItsCaseAlone(t *testing.T) {
	inFolderOfModels(t)
	for _, name := range slices.Concat(names(t), names(t, "check/models", "quality///best/add+states")) {
		if got := names(t, name); !slices.Equal(got, []string{name}) {
			t.Errorf("%s selects %v", name, got)
		}
	}
}

func TestBadSelectors(t *testing.T) {
	inFolderOfModels(t)
	for selector, want := range map[string]string{
		"scalling":                `did you mean "scaling"?`,
		"scaling/lok":             `did you mean "lock"?`,
		"scaling/lock/1":          "N from 2",
		"scaling/lock/x":          `not "x"`,
		"scaling/random":          "give sizes",
		"scaling/lock/4/nusmv":    "no method",
		"scaling/lock/4/best/cut": "no operation",
		"ltl":                     "give a file",
		"table1///best/add":       "are fixed",
		"check/lock/4/nusmv":      "not on PATH",
		"check/nowhere":           `no file or folder "nowhere"`,
	} {
		if _, err := Select([]string{selector}, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", selector, err, want)
		}
	}
}

func TestOutcomesBecomeStatuses(t *testing.T) {
	for _, test := range []struct {
		method, want string
		outcome      process.Outcome
	}{
		{result.Best, "not-found", process.Outcome{Exit: 1, Stdout: []byte(`{"status":"not-found","reachable_states":"9"}`)}},
		{result.Best, result.Failed, process.Outcome{Stdout: []byte(`{"status":"repaired","reachable_states":"8"}`)}},
		{result.Best, result.Failed, process.Outcome{Stdout: []byte(`{"status"`)}},
		{result.Best, result.Failed, process.Outcome{Exit: -1}},
		{result.Best, result.Timeout, process.Outcome{Exit: 3, Wall: 2 * time.Second}},
		{result.Best, result.OutOfMemory, process.Outcome{Exit: 3, Stderr: []byte("amr-bdd: the memory limit of 1GiB was hit")}},
		{result.Exact, result.TooLarge, process.Outcome{Exit: 3, Stderr: []byte("amr-bdd: too many states")}},
		{result.NuSMV, result.OutOfMemory, process.Outcome{Exit: -1, Killed: process.ErrMemory}},
		{result.NuSMV, result.Failed, process.Outcome{Exit: 1}},
		{result.NuSMV, result.Done, process.Outcome{}},
	} {
		blank := result.Row{Case: result.Case{Method: test.method}, States: "9", MaxSeconds: 1}
		if got := interpret(blank, test.outcome); got.Status != test.want {
			t.Errorf("%+v: got %s, want %s", test.outcome, got.Status, test.want)
		}
	}
}

func TestATimeOutIsRecalledOnlyUnderNoLooserLimits(t *testing.T) {
	c := result.Case{Experiment: result.Repair, Family: "lock", N: 8, Method: result.Best}
	earlier := []result.Row{{Case: c, Status: result.Timeout, MaxSeconds: 5, MaxBytes: 1 << 30}}
	for seconds, want := range map[time.Duration]bool{5: true, 6: false} {
		r := Runner{Limits: process.Limits{Time: seconds * time.Second, Memory: 1 << 30}, Earlier: earlier}
		_, recalled := r.Recall(c)
		larger := c
		larger.N++
		if skipped := r.foresee(larger).Status == result.Skipped; recalled != want || skipped != want {
			t.Errorf("under %d s: recalled %v, next size skipped %v", seconds, recalled, skipped)
		}
	}
}

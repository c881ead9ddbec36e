package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// released has what release e354821 took and wrote. It is never to be updated.
const released = "testdata/release"

func TestReleasedCommandsAndFlagsParse(t *testing.T) {
	for line := range strings.Lines(read(t, filepath.Join(released, "commands.txt"))) {
		args := strings.Fields(line)
		c, err := findCommand(args[0])
		must(t, err)
		if _, _, err := c.parse(args[1:]); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

// runBesideRelease runs the command in a copy of the release's files.
func runBesideRelease(t *testing.T, line string) (stdout []byte, status int) {
	t.Helper()
	cmd := exec.Command("amr-bdd", strings.Fields(line)...)
	cmd.Dir = t.TempDir()
	must(t, os.CopyFS(cmd.Dir, os.DirFS(released)))
	stdout, err := cmd.Output()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return stdout, cmd.ProcessState.ExitCode()
}

// Between them, the runs have every JSON field of the release.
func TestReleasedFieldsAndStatusesStay(t *testing.T) {
	t.Parallel()
	runs, err := txtar.ParseFile(filepath.Join(released, "runs.txtar"))
	must(t, err)
	for _, run := range runs.Files {
		wantStatus, object, _ := bytes.Cut(run.Data, []byte("\n"))
		stdout, status := runBesideRelease(t, run.Name)
		if strconv.Itoa(status) != string(wantStatus) {
			t.Errorf("%s: exit status %d, want %s", run.Name, status, wantStatus)
		}
		now := fields(t, stdout)
		for path, was := range fields(t, object) {
			if is, has := now[path]; !has || was != nil && fmt.Sprintf("%T", is) != fmt.Sprintf("%T", was) {
				t.Errorf("%s: %s was %#v, and is %#v (present: %v)", run.Name, path, was, is, has)
			}
		}
	}
}

// fields returns a value, not null if possible, for each path in a JSON object.
// The items of a list share one path, and so do the values of variables.
func fields(t *testing.T, object []byte) map[string]any {
	t.Helper()
	var value any
	must(t, json.Unmarshal(object, &value))
	found := map[string]any{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		if found[path] == nil {
			found[path] = value
		}
		switch v := value.(type) {
		case []any:
			for _, item := range v {
				walk(path+"[]", item)
			}
		case map[string]any:
			for key, item := range v {
				if slices.Contains([]string{".state", ".changes", ".inputs"}, filepath.Ext(path)) {
					key = "*"
				}
				walk(path+"."+key, item)
			}
		}
	}
	walk("", value)
	return found
}

func TestReleasedResultsAreReadWhole(t *testing.T) {
	t.Parallel()
	merged, _ := runBesideRelease(t, "bench --merge bench.jsonl --format jsonl")
	for row := range strings.Lines(read(t, filepath.Join(released, "bench.jsonl"))) {
		var was map[string]json.RawMessage
		must(t, json.Unmarshal([]byte(row), &was))
		var is map[string]json.RawMessage
		for line := range bytes.Lines(merged) {
			if bytes.Contains(line, was["case"]) {
				must(t, json.Unmarshal(line, &is))
			}
		}
		for key := range was {
			if !bytes.Equal(is[key], was[key]) {
				t.Errorf("%s: %s was %s, and is %s", was["case"], key, was[key], is[key])
			}
		}
	}

	// New columns may follow the old ones.
	table, _ := runBesideRelease(t, "bench --merge bench.jsonl --format csv")
	is, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	must(t, err)
	was, err := csv.NewReader(strings.NewReader(read(t, filepath.Join(released, "bench.csv")))).ReadAll()
	must(t, err)
	if !slices.EqualFunc(is, was, func(is, was []string) bool { return slices.Equal(is[:min(len(is), len(was))], was) }) {
		t.Errorf("the CSV was\n%q\nand is\n%q", was, is)
	}
}

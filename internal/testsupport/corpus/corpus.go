// Package corpus gives tests the real SMV models in the folder that AMR_CORPUS
// names, with the answers that NuSMV gave for them.
package corpus

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// An Answer is what NuSMV says of one file.
type Answer struct {
	// File is its name within the corpus, and Path the way to it.
	File, Path string
	Error      string
	States     string `json:"reachable_states"`
	Seconds    struct{ Default *float64 }
	Specs      []struct {
		Kind, Formula string
		Holds         bool
	}
}

// Quick reports whether NuSMV accepts the file and answers within a second.
func (a Answer) Quick() bool {
	return a.Error == "" && a.Seconds.Default != nil && *a.Seconds.Default <= 1
}

// Path returns the way to a file of the corpus. Without a corpus it skips the test.
func Path(t testing.TB, file string) string {
	t.Helper()
	dir := os.Getenv("AMR_CORPUS")
	if dir == "" {
		t.Skip("AMR_CORPUS is not set")
	}
	return filepath.Join(dir, file)
}

// Answers lists the files of the corpus. Without a corpus it skips the test.
func Answers(t testing.TB) []Answer {
	t.Helper()
	data, err := os.ReadFile(Path(t, "expected.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	var answers []Answer
	for line := range bytes.Lines(data) {
		var a Answer
		if err := json.Unmarshal(line, &a); err != nil {
			t.Fatal(err)
		}
		a.Path = Path(t, a.File)
		answers = append(answers, a)
	}
	return answers
}

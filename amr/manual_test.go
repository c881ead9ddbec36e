package amr_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func TestTheManualsProgramRuns(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../docs/library.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```.*?```text\n(.*?)```").FindSubmatch(page)
	dir := t.TempDir()
	text, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "mend.exe")
	if err := os.WriteFile(text, blocks[1], 0o666); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command("go", "build", "-tags", bdd.Kernel(), "-o", program, text).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}

	var said bytes.Buffer
	mend := exec.Command(program, "../testdata/lock-4.smv")
	mend.Stderr = &said
	repaired, err := mend.Output()
	if err != nil || said.String() != string(blocks[2]) {
		t.Fatalf("it says %q (%v), and the manual %q", &said, err, blocks[2])
	}
	model, err := smv.Read(t.Context(), "fixed.smv", repaired, smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if report, err := symbolic.Check(t.Context(), model, symbolic.CheckOptions{}); err != nil || report.Failures() > 0 {
		t.Errorf("its output is not repaired (%v):\n%s", err, repaired)
	}
	if out, err := exec.Command(program, "../testdata/ado.json").CombinedOutput(); err == nil || !strings.HasPrefix(string(out), "../testdata/ado.json:1:1: ") {
		t.Errorf("on a file that is not SMV it says %q (%v)", out, err)
	}
}

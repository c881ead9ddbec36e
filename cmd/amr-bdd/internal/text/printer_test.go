package text

import (
	"strings"
	"testing"
)

func TestAModelCannotControlTheTerminal(t *testing.T) {
	var b strings.Builder
	p := &Printer{w: &b, colour: true, width: pipeWidth}
	p.Warning("s\x1b[2J\r1")
	if want := "\x1b[33mwarning: \x1b[0ms\ufffd[2J\ufffd1\n"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}

func TestFlowKeepsItemsWhole(t *testing.T) {
	var b strings.Builder
	p := &Printer{w: &b, width: 20}
	p.flow([]span{{bold, "1  "}}, plain.list("[", []string{"a = 1", "b = 2", "c = 3"}, "]"))
	if want := "1  [a = 1, b = 2,\n   c = 3]\n"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}

func TestTableAlignsWideCharacters(t *testing.T) {
	var out strings.Builder
	NewPrinter(&out).Table(2, "lrl", []string{"model", "n", "note"}, [][]string{{"信号.smv", "100", ""}, {"e\u0301.smv", "7", "x"}})
	if want := "  model       n  note\n  信号.smv  100\n  e\u0301.smv       7  x\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

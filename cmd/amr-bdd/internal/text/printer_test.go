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

package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// tree spells the structure of e, whatever its brackets.
func tree(e *Expr) string {
	e = e.Bare()
	text := fmt.Sprint(e.Op, uint8(e.Op), e.Text, e.Path)
	if e.Steps != nil {
		text += fmt.Sprint(e.Steps.From, e.Steps.To)
	}
	for i, arg := range e.Args {
		if i == 0 && arg.Bare().Op == e.Op && e.Op.chains() {
			text = tree(arg) // (a & b) & c is the chain a & b & c
		} else {
			text += "(" + tree(arg) + ")"
		}
	}
	return text
}

var groupings = [][2]string{
	{"a -> b -> c <-> d", "a -> (b -> (c <-> d))"},
	{"a ? b : c ? d : e <-> f", "(a ? b : (c ? d : e)) <-> f"},
	{"a | b xor c & d", "(a | b) xor (c & d)"},
	{"a = b in c union 1..2", "a = (b in (c union (1..2)))"},
	{"a << b + c * -d :: e", "a << (b + (c * ((-d) :: e)))"},
	{"a - b - c + d", "((a - b) - c) + d"},
	{"!a = b.c[1][3:0]", "(!a) = (((b.c)[1])[3:0])"},
	{"AG EX a = 1 & b", "(AG (EX (a = 1))) & b"},
	{"EBF 1..2 a | E[a & b BU 0..1 c]", "(EBF 1..2 a) | E[(a & b) BU 0..1 c]"},
	{"A[(a ? b : c) W -(-d) < 0]", "A(a ? b : c W (- -d) < 0)"},
	{"AG EX q", "AGEX q"},
	{"case a : {1, 2}; TRUE : max(b, 0); esac", "case (a) : {(1), 2}; TRUE : max(b, +0); esac"},
}

func TestPrecedence(t *testing.T) {
	for _, texts := range groupings {
		var trees [2]string
		for i, text := range texts {
			e, err := ParseExpr(source.Inline("test", text))
			if err != nil {
				t.Fatal(err)
			}
			if trees[i] = tree(e); e.String() != texts[0] {
				t.Errorf("%s prints as %s", text, e)
			}
		}
		if trees[0] != trees[1] {
			t.Errorf("%s is not %s", texts[0], texts[1])
		}
	}
}

func TestSpansCoverTheText(t *testing.T) {
	want := []string{"x : {a, b};", "d := (x = a);", "next(x) := d ? b\u00a0: a;", "TRANS d;", "SPEC NAME n := AG d"}
	text := "MODULE main -- é\nVAR " + want[0] + " DEFINE " + want[1] + " ASSIGN\u00a0" + strings.Join(want[2:], " -- note\n") + " -- end"
	program, err := Parse(source.Inline("test", text))
	if err != nil {
		t.Fatal(err)
	}
	for i, decl := range program.Modules[0].Decls {
		if got := text[decl.Extent().Start:decl.Extent().End]; got != want[i] {
			t.Errorf("got %q, want %q", got, want[i])
		}
	}
}

func FuzzPrintReadsBack(f *testing.F) {
	for _, texts := range groupings {
		f.Add(texts[1])
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("fuzz", []byte(text))
		if err != nil {
			return
		}
		e, err := ParseExpr(file)
		if err != nil {
			return
		}
		if again, err := ParseExpr(source.Inline("printed", e.String())); err != nil || tree(again) != tree(e) {
			t.Errorf("%q prints as %q, which reads back otherwise: %v", text, e, err)
		}
	})
}

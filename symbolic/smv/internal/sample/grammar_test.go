package sample

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/source"
	paths "github.com/amr-bdd/amr-bdd/internal/temporal"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// What is legal is not listed here: the reader is asked. It is given each form
// below, with its holes filled by leaves of every type, and then by the other forms.

const hole = "@"

const prelude = `MODULE main VAR b : boolean; n : 0..1; s : {red, green}; u : word[1]; w : word[2]; v : signed word[2];
	a : array 0..1 of boolean; IVAR i : boolean; DEFINE k := 1; ks := [0, 1]; ns := {0, 1}; `

var leaves = []string{"b", "n", "s", "u", "w", "v", "a", "k", "ns", "0"}

// expressions has a form for each operator that is neither infix nor a function.
var expressions = []string{
	"TRUE", "FALSE", "1", "0ud1_1", "0ud2_1", "0sd2_1", "(@)", "@[@]", "@[@ : @]", "{@}", "{@, @}", "[@, @]",
	"case @ : @; esac", "@ ? @ : @", "!@", "-@", "count(@)",
}

var declarations = []string{
	"INIT @", "INVAR @", "TRANS @", "JUSTICE @", "COMPASSION (@, @)", "SPEC @", "SPEC AG @", "INVARSPEC @",
	"LTLSPEC @", "LTLSPEC G @", "COMPUTE MIN[@, @]",
	"DEFINE d := @;", "VAR x : m(@); MODULE m(p) DEFINE d := p;", "ASSIGN init(a[@]) := b;",
	"VAR x : @..@;", "VAR x : word[@];", "VAR x : array @..@ of boolean;",
}

func forms() (exprs, decls []string) {
	exprs, decls = slices.Clone(expressions), slices.Clone(declarations)
	for op := syntax.Implies; op <= syntax.Concat; op++ {
		exprs = append(exprs, "@ "+op.String()+" @")
	}
	for op := syntax.Next; op <= syntax.UWConst; op++ {
		exprs = append(exprs, op.String()+"(@)", op.String()+"(@, @)")
	}
	for _, t := range []string{"boolean", "0..1", "word[1]", "word[2]", "signed word[2]", "array 0..1 of boolean"} {
		for _, target := range []string{"x", "init(x)", "next(x)"} {
			decls = append(decls, "VAR x : "+t+"; ASSIGN "+target+" := @;")
		}
	}
	return exprs, decls
}

// A position is a part of a declaration, or of an expression with an operator.
type position struct {
	part    string
	op      syntax.Op
	operand int
}

// An entry is something in a position: an operator, or else what has a name.
type entry struct {
	position
	has  syntax.Op
	name string
}

// A census has what stands where in some programs.
type census map[entry]bool

func (c census) program(t *testing.T, text string) {
	p, err := syntax.Parse(source.Inline("program", text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	for _, m := range p.Modules {
		for _, d := range m.Decls {
			c.declaration(d)
		}
	}
}

func (c census) declaration(d syntax.Decl) {
	c[entry{name: reflect.TypeOf(d).String()}] = true
	switch d := d.(type) {
	case *syntax.Var:
		c.typ(string(d.Kind), d.Type)
	case *syntax.Define:
		c.expr(position{part: "DEFINE"}, d.Body)
	case *syntax.Assign:
		c.expr(position{part: d.Kind.Of("x")}, d.Value)
		if d.Target.Op == syntax.Index {
			c.expr(position{part: "a target's subscript"}, d.Target.Args[1])
		}
	case *syntax.Constraint:
		if c.expr(position{part: string(d.Kind)}, d.Expr); d.Response != nil {
			c.expr(position{part: string(d.Kind), operand: 1}, d.Response)
		}
	case *syntax.Spec:
		c.expr(position{part: string(d.Kind)}, d.Expr)
		c[entry{name: fmt.Sprint("a spec with NAME, IN: ", d.Name != nil, d.In != nil)}] = true
	}
}

func (c census) typ(part string, t *syntax.Type) {
	kind := fmt.Sprint("type ", t.Kind)
	c[entry{position: position{part: part}, name: fmt.Sprint(kind, t.Signed, t.Process)}] = true
	for i, arg := range t.Args {
		if t.Kind == syntax.ModuleType || t.Kind == syntax.EnumType {
			i = 0
		}
		c.expr(position{part: kind, operand: i}, arg)
	}
	if t.Elem != nil {
		c.typ("array", t.Elem)
	}
}

func (c census) expr(at position, e *syntax.Expr) {
	c[entry{position: at, has: e.Op}], c[entry{has: e.Op}] = true, true
	for e.Op == syntax.Paren { // which a loose operator needs to stand there
		e = e.Args[0]
		c[entry{position: at, has: e.Op}], c[entry{position: position{op: syntax.Paren}, has: e.Op}] = true, true
	}
	if e.Op == syntax.CTL || e.Op == syntax.LTL {
		c[entry{name: fmt.Sprint(paths.Operators[e.Path-ctl.AX])}] = true
	}
	for i, arg := range e.Args {
		switch e.Op {
		case syntax.Set, syntax.Array, syntax.Count, syntax.CTL, syntax.LTL:
			i = 0
		case syntax.Case:
			i %= 2
		case syntax.Bits, syntax.IfElse:
		default:
			i = min(i, 1)
		}
		c.expr(position{op: e.Op, operand: i}, arg)
	}
}

// read returns the model with a declaration, or nil if that is not legal.
func read(declaration string) *flat.Model {
	program, err := syntax.Parse(source.Inline("form", prelude+declaration))
	if err != nil {
		return nil
	}
	m, _ := flat.Flatten(context.Background(), program)
	return m
}

// class tells apart the expressions that may stand in different places. It is
// "" for one that is not legal.
func class(expression string) string {
	m := read("DEFINE d := " + expression + ";")
	if m == nil {
		return ""
	}
	switch t := m.Defines[len(m.Defines)-1].Term; {
	case t.Type.Kind == flat.Integer && t.Known && !t.Next:
		return "constant"
	case t.Type.Kind == flat.Word:
		return fmt.Sprint(t.Type.Signed, !t.Type.Signed && t.Type.Width == 1)
	default:
		return t.Type.String()
	}
}

func fill(form string, fillers []string) string {
	for _, filler := range fillers {
		form = strings.Replace(form, hole, filler, 1)
	}
	return form
}

// fillings lists all ways to put leaves into the holes of a form.
func fillings(form string) [][]string {
	all := [][]string{nil}
	for range strings.Count(form, hole) {
		var longer [][]string
		for _, filling := range all {
			for _, leaf := range leaves {
				longer = append(longer, append(slices.Clone(filling), leaf))
			}
		}
		all = longer
	}
	return all
}

// legal returns the census of the forms, and of each with another in one of its holes.
func legal() census {
	exprs, decls := forms()
	classes, samples := map[string]string{}, map[string][]string{} // of leaves, and by class
	for _, leaf := range leaves {
		if classes[leaf] = class(leaf); leaf != "0" {
			samples[classes[leaf]] = append(samples[classes[leaf]], leaf, "self."+leaf)
		}
	}
	samples["constant"] = append(samples["constant"], "ks[1]")
	for _, form := range exprs {
		seen := map[string]bool{"": true}
		for _, filling := range fillings(form) {
			text := fill(form, filling)
			if class := class(text); !seen[class] {
				seen[class], samples[class] = true, append(samples[class], text)
			}
		}
		decls = append(decls, "DEFINE d := "+form+";")
	}
	c := census{}
	for _, form := range decls {
		tried := map[string]bool{}
		for _, filling := range fillings(form) {
			if read(fill(form, filling)) == nil {
				continue
			}
			for i, leaf := range filling {
				for _, sample := range samples[classes[leaf]] {
					nested, key := slices.Clone(filling), fmt.Sprint(i, sample)
					if nested[i] = "(" + sample + ")"; tried[key] {
						continue
					}
					if m := read(fill(form, nested)); m != nil {
						tried[key] = true
						c.declaration(m.Program.Modules[0].Decls[len(m.Program.Modules[0].Decls)-1])
					}
				}
			}
		}
	}
	return c
}

// others has the declarations and types, and the names that are no values.
const others = `MODULE main CONSTANTS c; ISA base
	VAR a : boolean; a : 0..1; a : {c, 1, -1}; a : word[1]; a : signed word[1]; a : m(self); a : process m; a : array 0..1 of m;
	a : array 0..1 of process m; a : array 0..1 of array 0..1 of boolean; a : array 0..1 of 0..1; a : array 0..1 of {c};
	a : array 0..1 of word[1]; a : array 0..1 of signed word[1];
	IVAR a : boolean; a : 0..1; a : {c}; a : word[1]; a : signed word[1]; a : array 0..1 of boolean;
	FROZENVAR a : boolean; a : 0..1; a : {c}; a : word[1]; a : signed word[1]; a : array 0..1 of boolean;
	INIT a.b.c & a[1].b SPEC NAME s := a SPEC NAME s := a IN m PSLSPEC a`

func TestEveryProductionStandsInEveryLegalPosition(t *testing.T) {
	missing := legal()
	if len(missing) < 3000 {
		t.Fatalf("the reader takes only %d of the forms", len(missing))
	}
	missing.program(t, others)
	for op := syntax.Ident; op <= syntax.UWConst; op++ {
		missing[entry{has: op}] = true
	}
	for _, o := range paths.Operators {
		missing[entry{name: fmt.Sprint(o)}] = true
	}
	all, seed, found := len(missing), uint64(0), census{}
	for ; seed < 30_000 && len(missing) > 0; seed++ {
		main, others := write(seed, seed%3 == 0)
		if found.program(t, "MODULE main\n"+main.text.String()+others); seed%100 == 0 {
			maps.DeleteFunc(missing, func(e entry, _ bool) bool { return found[e] })
		}
	}
	t.Logf("%d productions and positions in %d programs", all, seed)
	for e := range missing {
		t.Errorf("never generated: %#v", e)
	}
}

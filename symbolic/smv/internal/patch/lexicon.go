package patch

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// How much more a kind of word costs than a variable's value. The author's own
// words come first, and relations that may fit by coincidence last.
const (
	specBias     = -2
	defineBias   = 1
	inputBias    = 1
	stepBias     = 2
	relationBias = 6
	changeBias   = 20 // that a variable changes says little about how
	selectorBias = 20 // the user knows it only as "running"
)

// The work that one word, and the whole vocabulary, may take to encode.
const (
	workPerWord = 500_000
	workForAll  = 5_000_000
)

// A lexicon collects the vocabulary of a model.
type lexicon struct {
	*Model
	*cover.Vocabulary
	parameters *parameterUse
	known      map[string]*cover.Expr
}

func (m *Model) vocabulary() *cover.Vocabulary {
	if m.words == nil {
		l := newLexicon(m)
		for _, spec := range slices.Concat(m.Added, m.Flat.Specs) {
			if !spec.Formula.IsZero() {
				l.formula(spec.Formula, ctl.OpAtom)
			}
		}
		l.steps()
		m.bdds().Try(workForAll, func() {
			l.defines()
			l.comparisons()
			l.relations()
		})
		m.words = l.Vocabulary
	}
	return m.words
}

func newLexicon(m *Model) *lexicon {
	domains := map[string]flat.Domain{}
	for _, v := range m.Flat.Variables {
		domains[v.Name] = v.Domain
	}
	var present, future []cover.Variable
	for _, v := range m.space().Variables() {
		word := cover.Variable{
			Name: v.Name, Type: typeOf(domains[v.Name]), Tense: cover.Present, Input: v.Kind == symbolic.InputVariable,
			Bits: v.Bits, Size: v.Size, Format: v.Format,
		}
		switch {
		case v.Name == flat.SelectorName:
			word.Bias = selectorBias
		case v.Kind == symbolic.InputVariable:
			word.Bias = inputBias
		}
		present = append(present, word)
		if v.Kind != symbolic.InputVariable {
			word.Tense, word.Bits = cover.Future, v.Next
			future = append(future, word)
		}
	}
	return &lexicon{
		Model: m, Vocabulary: cover.New(m.bdds(), slices.Concat(present, future)),
		parameters: newParameterUse(m.Flat), known: map[string]*cover.Expr{},
	}
}

// tenses returns a word, and its next(...) if it speaks of the state alone.
func (m *Model) tenses(word *cover.Expr) []*cover.Expr {
	if !m.ofState(word) {
		return []*cover.Expr{word}
	}
	return []*cover.Expr{word, word.Next(m.bits().toNext)}
}

// ofState reports whether e speaks of the present state alone.
func (m *Model) ofState(e *cover.Expr) bool {
	isInput := func(bit bdd.Var) bool { return slices.Contains(m.bits().input, bit) }
	return e.Tense() == cover.Present && !slices.ContainsFunc(e.Node(m.bdds()).Support(), isInput)
}

func typeOf(d flat.Domain) cover.Type {
	switch {
	case d.Values != nil:
		return cover.Enumeration
	case d.Type.Kind == flat.Boolean:
		return cover.Boolean
	case d.Type.Kind != flat.Word:
		return cover.Range
	case d.Type.Signed:
		return cover.SignedWord
	}
	return cover.UnsignedWord
}

// word adds a Boolean expression in main's names, and its next(...) if it has
// one. It returns nil if the expression is ill-typed, too costly, or unsafe for NuSMV.
func (l *lexicon) word(text string, bias int) *cover.Expr {
	if word, ok := l.known[text]; ok {
		return word
	}
	l.known[text] = nil
	file := source.Inline("word", text)
	e, err := syntax.ParseExpr(file)
	if err != nil {
		return nil
	}
	t, err := l.Flat.Condition(file, e)
	if err != nil || l.parameters.inText(e, l.main()) || l.parameters.inDefines(t) {
		return nil
	}
	work := int64(workPerWord)
	if !l.Kripke.Label(text).IsZero() {
		work = math.MaxInt64 // reading the spec has shown its atom to be affordable
	}
	l.bdds().Try(work, func() {
		node, err := l.Encoder.Condition(t)
		if err != nil {
			return
		}
		tense := cover.Present
		if t.Next {
			tense = cover.Both
		}
		word := cover.Literal(text, negation(e), node, tense).Biased(bias)
		if t.Next && e.Op == syntax.Equal {
			word = word.Surcharged(changeBias)
		}
		l.Add(l.tenses(word)...)
		l.known[text] = word
	})
	return l.known[text]
}

var opposites = map[syntax.Op]syntax.Op{
	syntax.Equal: syntax.NotEqual, syntax.NotEqual: syntax.Equal,
	syntax.Less: syntax.GreaterEqual, syntax.GreaterEqual: syntax.Less,
	syntax.Greater: syntax.LessEqual, syntax.LessEqual: syntax.Greater,
}

func negation(e *syntax.Expr) string {
	if op, ok := opposites[e.Op]; ok {
		return (&syntax.Expr{Op: op, Args: e.Args}).String()
	}
	return (&syntax.Expr{Op: syntax.Not, Args: []*syntax.Expr{e}}).String()
}

// formula adds the atoms of f and its propositional subformulas, except the
// pieces of a chain of the parent's operator. It returns f if that is one of them.
func (l *lexicon) formula(f ctl.Formula, parent ctl.Op) *cover.Expr {
	if f.Op() == ctl.OpAtom {
		return l.word(f.Name(), specBias)
	}
	var operands []*cover.Expr
	for _, g := range []ctl.Formula{f.Left(), f.Right()}[:f.Op().Arity()] {
		operands = append(operands, l.formula(g, f.Op()))
	}
	if f.Op().Temporal() || len(operands) == 0 || slices.Contains(operands, nil) {
		return nil
	}
	var e *cover.Expr
	switch f.Op() {
	case ctl.OpNot:
		return operands[0].Not()
	case ctl.OpAnd:
		e = cover.And(operands...)
	case ctl.OpOr:
		e = cover.Or(operands...)
	case ctl.OpImplies:
		e = cover.Implies(operands[0], operands[1])
	default:
		return l.word("("+f.String()+")", specBias)
	}
	if f.Op() != parent {
		l.bdds().Try(workPerWord, func() {
			l.Add(l.tenses(e)...)
		})
	}
	return e
}

// steps adds that a variable stays, and that a number goes up or down by one.
func (l *lexicon) steps() {
	for _, v := range l.Flat.Variables {
		if v.Kind != syntax.State {
			continue
		}
		l.word(fmt.Sprintf("next(%s) = %[1]s", v.Name), stepBias)
		if typeOf(v.Domain) == cover.Range && v.Domain.Size() > 3 {
			l.word(fmt.Sprintf("next(%s) = %[1]s + 1", v.Name), relationBias)
			l.word(fmt.Sprintf("next(%s) = %[1]s - 1", v.Name), relationBias)
		}
	}
}

// defines adds the Boolean DEFINEs, and compares the others with a few values.
func (l *lexicon) defines() {
	for _, d := range l.Flat.Defines {
		t := d.Term
		switch {
		case t == nil || t.Known || t.Type.Set:
		case t.Type.Kind == flat.Boolean:
			l.word(d.Name, defineBias)
		case t.Type.Kind == flat.Integer:
			for _, test := range []string{" = 0", " = 1", " <= 1", " = 2", " <= 2"} {
				l.word(d.Name+test, defineBias+1)
			}
		case t.Type.Kind == flat.Symbolic:
			for _, outcome := range t.Body().Args {
				if outcome.Known && outcome.Value.Symbol != "" {
					l.word(d.Name+" = "+outcome.Value.Symbol, defineBias+1)
				}
			}
		}
	}
}

// comparisons adds those that the author wrote in assignments and constraints.
func (l *lexicon) comparisons() {
	var visit func(e *syntax.Expr, in *flat.Instance)
	visit = func(e *syntax.Expr, in *flat.Instance) {
		if _, compares := opposites[e.Op]; compares {
			const longest = 60
			if e.End-e.Start <= longest {
				l.word(l.Flat.Spell(e, in), defineBias+1)
			}
			return
		}
		for _, arg := range e.Args {
			if e.Op != syntax.Next {
				visit(arg, in)
			}
		}
	}
	for _, a := range l.Flat.Assignments {
		visit(a.Source.Value, a.Instance)
	}
	for _, c := range l.Flat.Constraints {
		visit(c.Source.Expr, c.Instance)
	}
}

// relations compares variables of one type: all pairs where it has few, and
// otherwise the elements of arrays at the same index.
func (l *lexicon) relations() {
	const few = 8
	type family struct{ domain, subscript string }
	members := map[family][]*flat.Variable{}
	families := func(v *flat.Variable) []family {
		_, subscript, _ := strings.Cut(v.Name[strings.LastIndexByte(v.Name, '.')+1:], "[")
		return slices.Compact([]family{{v.Domain.String(), ""}, {v.Domain.String(), subscript}})
	}
	for _, v := range l.Flat.Variables {
		for _, f := range families(v) {
			members[f] = append(members[f], v)
		}
	}
	for _, v := range l.Flat.Variables {
		for _, f := range families(v) {
			if v.Domain.Bits() > 1 && len(members[f]) <= few {
				l.compare(v, members[f])
			}
		}
	}
}

func (l *lexicon) compare(v *flat.Variable, peers []*flat.Variable) {
	numeric, bias := v.Domain.Type.Kind == flat.Integer || v.Domain.Type.Kind == flat.Word, relationBias
	if !numeric {
		bias *= 2
	}
	for _, w := range peers {
		if w.Index > v.Index {
			l.word(v.Name+" = "+w.Name, bias)
		}
		if w != v && numeric {
			l.word(v.Name+" < "+w.Name, bias)
		}
		if w != v && v.Kind == syntax.State {
			l.word("next("+v.Name+") = "+w.Name, bias)
		}
	}
}

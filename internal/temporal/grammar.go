package temporal

import "slices"

// A Reader is a parser into trees of type F, as the grammar sees it. After an
// error it either does not return, or sees only the end of the text.
type Reader[F any] interface {
	// Next returns the next token, or "" if that is quoted, and its offset.
	Next() (text string, at int)
	// Expect moves over the next token, which must be the given one.
	Expect(text string)
	// Unexpected reports that the next token is not what was wanted.
	Unexpected(wanted string) F
	// AtName reports whether the next token, though it spells operators, is a
	// name where it stands.
	AtName() bool

	// Bound reads a number of steps.
	Bound() int
	// Operand reads what an operator without brackets applies to.
	Operand() F
	// Formula reads as much as can be read.
	Formula() F
	// Apply makes the tree of an operator, which starts at an offset.
	Apply(start int, o Operator, steps Range, operands ...F) F
}

// Prefixed reads a formula that starts with an operator of CTL or, if linear is
// set, of either logic. It reports whether one stands here.
//
//	AG f    ABF 0..3 f    A[f U g]    E(f BU 0..3 g)    AGEX f
//	G f     F [0,3] f     GF f
func Prefixed[F any](r Reader[F], linear bool) (f F, ok bool) {
	word, start := r.Next()
	prefixes, quantifier, ok := split(word, linear)
	if !ok || r.AtName() {
		return f, false
	}
	r.Expect(word)
	if quantifier != "" {
		f = quantified(r, start, quantifier)
	} else {
		last, steps := withRange(r, prefixes[len(prefixes)-1])
		prefixes, f = prefixes[:len(prefixes)-1], r.Apply(start, last, steps, r.Operand())
	}
	for _, o := range slices.Backward(prefixes) {
		f = r.Apply(start, o, Range{}, f)
	}
	return f, true
}

// Infixed reads the rest of a formula of LTL whose left operand, from an offset
// on, has been read. It reports whether one of these operators stands here.
//
//	f U g    f V g    f S g    f T g    f U [0,3] g
func Infixed[F any](r Reader[F], start int, left F) (f F, ok bool) {
	word, _ := r.Next()
	if !IsInfix(word) {
		return left, false
	}
	r.Expect(word)
	o, steps := withRange(r, infix(word))
	return r.Apply(start, o, steps, left, r.Operand()), true
}

// IsPrefix reports whether a word can start a formula as Prefixed reads it.
func IsPrefix(word string, linear bool) bool {
	_, _, ok := split(word, linear)
	return ok
}

// IsInfix reports whether a word stands between two formulas of LTL.
func IsInfix(word string) bool { return len(word) == 1 && infix(word).exists() }

// split takes apart a word of operators that are run together, as in the paper's
// AGEX q. It may end in the quantifier of an until.
func split(word string, linear bool) (prefixes []Operator, quantifier string, ok bool) {
	for rest := word; rest != ""; {
		var o Operator
		switch branching := rest[0] == 'A' || rest[0] == 'E'; {
		case branching && len(rest) == 1:
			return prefixes, rest, true
		case branching && rest[1] == 'B':
			o = bounded(Operator{Word: rest})
		case branching:
			o = Operator{Word: rest[:2]}
		case linear:
			o = prefix(rest[:1])
		}
		if !o.exists() {
			return nil, "", false
		}
		prefixes, rest = append(prefixes, o), rest[len(o.Word):]
	}
	return prefixes, "", word != ""
}

// quantified reads an until of CTL, in square or round brackets.
func quantified[F any](r Reader[F], start int, quantifier string) F {
	opening, closing := "[", "]"
	if next, _ := r.Next(); next == "(" {
		opening, closing = "(", ")"
	}
	r.Expect(opening)
	left := r.Formula()
	word, _ := r.Next()
	o := until(quantifier, word)
	if o.Bounded = !o.exists(); !o.exists() {
		return r.Unexpected("U, W or BU")
	}
	r.Expect(word)
	o, steps := withRange(r, o)
	right := r.Formula()
	r.Expect(closing)
	return r.Apply(start, o, steps, left, right)
}

// withRange reads the range that follows an operator. In LTL it is optional, and
// makes the operator a bounded one.
func withRange[F any](r Reader[F], o Operator) (Operator, Range) {
	next, at := r.Next()
	steps := Range{At: at}
	switch {
	case o.Bounded:
		steps.From = r.Bound()
		r.Expect("..")
		steps.To = r.Bound()
	case o.Linear && next == "[" && bounded(o).exists():
		r.Expect("[")
		steps.From = r.Bound()
		r.Expect(",")
		steps.To = r.Bound()
		r.Expect("]")
		o = bounded(o)
	}
	return o, steps
}

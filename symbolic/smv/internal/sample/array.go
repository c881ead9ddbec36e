package sample

import "slices"

func arrayOf(t typ, elements ...expr) expr {
	e := compose("["+texts(elements)+"]", primary, t, nil, elements...)
	e.elements = elements
	return e
}

// eachElement gives e its elements, if it is an array: each is what make makes
// of the operands, with that element of each array among them.
func (e expr) eachElement(operands []expr, build func([]expr) expr) expr {
	for i := range e.typ.length {
		parts := slices.Clone(operands)
		for k, operand := range parts {
			if operand.elements != nil {
				parts[k] = operand.elements[i]
			}
		}
		e.elements = append(e.elements, build(parts))
	}
	return e
}

// selection makes a[index].
func selection(a, index expr) expr {
	e := choose(index, a.typ.low, a.elements)
	e.text = a.at(primary) + "[" + index.text + "]"
	e.next, e.input, e.loose = e.next || a.next, e.input || a.input, e.loose || a.loose
	return e.as(a.typ.element())
}

func choose(index expr, low int, elements []expr) expr {
	operands := append([]expr{index}, elements...)
	e := compose("", primary, elements[0].typ, func(s step) []value {
		if i := index.eval(s); i != nil && i[0].n >= int64(low) && i[0].n < int64(low+len(elements)) {
			return elements[int(i[0].n)-low].eval(s)
		}
		return nil
	}, operands...)
	return e.eachElement(operands, func(operands []expr) expr { return choose(index, low, operands[1:]) })
}

// compareArrays makes a = b or a != b.
func compareArrays(a expr, op string, b expr) expr {
	e := subset(a.elements[0], op, b.elements[0])
	for i := 1; i < len(a.elements); i++ {
		e = connect(e, connectives[map[string]int{"=": 0, "!=": 1}[op]], subset(a.elements[i], op, b.elements[i]))
	}
	e.text, e.level = spellInfix(a, op, comparison, b), comparison
	return e
}

// has reports whether the scope can make an expression of a type. NuSMV takes a
// list of elements only as the body of a DEFINE, and its indices start at 0.
func (s scope) has(t typ) bool {
	return t.dimensions == 0 || t.low == 0 && s.program.extended || len(s.candidates(func(other typ) bool { return other == t })) > 0
}

// array makes a list of elements.
func (s scope) array(t typ, depth int) expr {
	elements := make([]expr, t.length)
	for i := range elements {
		if t.dimensions > 1 && !s.extends(2) {
			elements[i] = s.array(t.element(), depth-1)
		} else {
			elements[i] = s.expr(t.element(), depth)
		}
	}
	e := arrayOf(t, elements...)
	e.loose = true
	return e
}

// element subscripts an array, if there is one with elements of type t.
func (s scope) element(t typ, depth int) (expr, bool) {
	var a expr
	holds := func(array typ) bool {
		return array.dimensions > 0 && (array.element() == t || array.dimensions > 1 && array.element().element() == t)
	}
	switch arrays := s.candidates(holds); {
	case len(arrays) > 0:
		if a = s.name(arrays); a.typ.element() != t {
			a = s.subscript(a, depth)
		} else if !s.fixed {
			a = s.expr(a.typ, depth)
		}
	case t.dimensions == 0 && s.program.extended && !s.fixed:
		t.shape = shape{dimensions: 1, length: 2}
		a = s.expr(t, depth)
	default:
		return a, false
	}
	return s.subscript(a, depth), true
}

func (s scope) subscript(a expr, depth int) expr {
	t := typ{kind: integer}
	if !s.fixed && s.oneIn(2) && (a.typ.low == 0 || s.program.extended) {
		t = words(1+s.IntN(2), s.extends(2))
	}
	return s.bounded(s.expr(t, depth), a.typ.low, a.typ.low+a.typ.length-1, func(index expr) expr { return selection(a, index) })
}

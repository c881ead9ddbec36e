package flat

import "github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"

func truth(b bool) Constant {
	if b {
		return Constant{Int: 1}
	}
	return Constant{}
}

// fold finds the value of a term from the values of its operands. Bounds,
// widths and subscripts need this before there are any BDDs.
func fold(t *Term) (Constant, bool) {
	if len(t.Args) == 0 || t.Type.Set || t.Type.Kind >= Word {
		return Constant{}, false
	}
	switch t.Op {
	case syntax.Case:
		for i := 0; i < len(t.Args) && t.Args[i].Known; i += 2 {
			if t.Args[i].Value.Int != 0 {
				return t.Args[i+1].Value, t.Args[i+1].Known
			}
		}
		return Constant{}, false
	case syntax.ToInt:
		n, ok := smallConstant(t.Args[0])
		if typ := t.Args[0].Type; typ.Signed && n>>(typ.Width-1) != 0 {
			n -= 1 << typ.Width
		}
		return Constant{Int: int64(n)}, ok
	case syntax.In:
		return foldIn(t.Args[0], t.Args[1])
	case Select:
		return Constant{}, false
	}
	value, ok := foldUnary(t.Op, t.Args[0].Value), t.Args[0].Known
	for _, arg := range t.Args[1:] {
		if !ok || !arg.Known {
			return Constant{}, false
		}
		value, ok = foldBinary(t.Op, value, arg.Value)
	}
	return value, ok
}

func foldIn(element, set *Term) (Constant, bool) {
	if !element.Known {
		return Constant{}, false
	}
	c, found := element.Value, false
	for _, t := range set.Operands(syntax.Union) {
		switch {
		case t.Op == syntax.Range:
			found = found || c.Symbol == "" && t.Args[0].Value.Int <= c.Int && c.Int <= t.Args[1].Value.Int
		case t.Known:
			found = found || t.Value == c
		default:
			return Constant{}, false
		}
	}
	return truth(found), true
}

func foldUnary(op syntax.Op, a Constant) Constant {
	switch op {
	case syntax.Not:
		return truth(a.Int == 0)
	case syntax.Bool:
		return truth(a.Int != 0)
	case syntax.Negative:
		return wrap(-a.Int)
	default:
		return a
	}
}

// wrap cuts a number to 32 bits, as NuSMV's arithmetic does.
func wrap(n int64) Constant { return Constant{Int: int64(int32(n))} }

func foldBinary(op syntax.Op, left, right Constant) (Constant, bool) {
	a, b := left.Int, right.Int
	switch op {
	case syntax.Equal, syntax.Iff, syntax.Xnor:
		return truth(left == right), true
	case syntax.NotEqual, syntax.Xor:
		return truth(left != right), true
	case syntax.Less:
		return truth(a < b), true
	case syntax.LessEqual, syntax.Implies:
		return truth(a <= b), true
	case syntax.Greater:
		return truth(a > b), true
	case syntax.GreaterEqual:
		return truth(a >= b), true
	case syntax.Min, syntax.And:
		return wrap(min(a, b)), true
	case syntax.Max, syntax.Or:
		return wrap(max(a, b)), true
	case syntax.Add, syntax.Count:
		return wrap(a + b), true
	case syntax.Subtract:
		return wrap(a - b), true
	case syntax.Multiply:
		return wrap(a * b), true
	}
	switch {
	case op == syntax.Divide && b != 0:
		return wrap(a / b), true
	case op == syntax.Mod && b != 0:
		return wrap(a % b), true
	default:
		return Constant{}, false
	}
}

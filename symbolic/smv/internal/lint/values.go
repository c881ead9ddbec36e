package lint

import (
	"math"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// values has all that a term can be by the types of its variables, and perhaps
// more: some constants, and the numbers from low to high. A word is the number
// that it stands for.
type values struct {
	listed    []flat.Constant
	low, high int64
	// exact says that each of these is always an element, as in a constant set.
	exact bool
}

// mostListed bounds the work on one term.
const mostListed = 256

var anyInteger = values{low: math.MinInt32, high: math.MaxInt32}

func listOf(constants ...flat.Constant) values { return values{listed: constants, low: 1} }

func (v values) has(c flat.Constant) bool {
	return c.Symbol == "" && v.low <= c.Int && c.Int <= v.high || slices.Contains(v.listed, c)
}

func (v values) meets(w values) bool {
	return max(v.low, w.low) <= min(v.high, w.high) || slices.ContainsFunc(v.listed, w.has) || slices.ContainsFunc(w.listed, v.has)
}

func (v values) subsetOf(w values) bool {
	for n := v.low; n <= v.high; n++ {
		if w.low <= n && n <= w.high {
			n = w.high
		} else if !w.has(flat.Constant{Int: n}) {
			return false
		}
	}
	return !slices.ContainsFunc(v.listed, func(c flat.Constant) bool { return !w.has(c) })
}

// bounds returns the least and the greatest of values that are all numbers.
func (v values) bounds() (low, high int64) {
	low, high = math.MaxInt64, math.MinInt64
	if v.low <= v.high {
		low, high = v.low, v.high
	}
	for _, c := range v.listed {
		low, high = min(low, c.Int), max(high, c.Int)
	}
	return low, high
}

func (v values) union(w values) values {
	v.listed = slices.Concat(v.listed, slices.DeleteFunc(slices.Clone(w.listed), v.has))
	switch v.exact = v.exact && w.exact; {
	case v.low > v.high:
		v.low, v.high = w.low, w.high
	case w.low <= w.high:
		v.low, v.high, v.exact = min(v.low, w.low), max(v.high, w.high), false
	}
	return v
}

// An estimator remembers the values of terms, and nil for one that it cannot bound.
type estimator map[*flat.Term]*values

func (e estimator) of(t *flat.Term) *values {
	v, ok := e[t]
	if !ok {
		if v = e.estimate(t); v != nil && len(v.listed) > mostListed {
			v = nil
		}
		e[t] = v
	}
	return v
}

func (e estimator) estimate(t *flat.Term) *values {
	switch {
	case t.Known:
		return &values{listed: []flat.Constant{t.Value}, low: 1, exact: true}
	case t.Op == flat.Named, t.Op == syntax.Next:
		return e.of(t.Args[0])
	case t.Type.Kind == flat.Word:
		return wordValues(t)
	case t.Op == flat.Var && t.Variable.Domain.Values != nil:
		return new(listOf(t.Variable.Domain.Values...))
	case t.Op == flat.Var && t.Type.Kind == flat.Integer:
		return &values{low: t.Variable.Domain.Low, high: t.Variable.Domain.High}
	case t.Op == syntax.Range:
		return &values{low: t.Args[0].Value.Int, high: t.Args[1].Value.Int, exact: true}
	case t.Op == syntax.Union:
		return e.anyOf(t.Args, 1, true)
	case t.Type.Kind == flat.Boolean:
		return &values{high: 1}
	case t.Op == syntax.Case:
		return e.anyOf(t.Args[1:], 2, false)
	case t.Op == flat.Select:
		return e.anyOf(t.Args[1:], 1, false)
	default:
		return e.arithmetic(t)
	}
}

// anyOf unites the values of every stride-th term.
func (e estimator) anyOf(terms []*flat.Term, stride int, exact bool) *values {
	all := values{low: 1, exact: exact}
	for i := 0; i < len(terms); i += stride {
		v := e.of(terms[i])
		if v == nil || len(all.listed) > mostListed {
			return nil
		}
		all = all.union(*v)
	}
	return &all
}

func wordValues(t *flat.Term) *values {
	if t.Type.Width > 62 {
		return nil
	}
	size := int64(1) << t.Type.Width
	v := &values{high: size - 1}
	if t.Type.Signed {
		v.low, v.high = -size/2, size/2-1
	}
	if t.Op == syntax.Word {
		n := t.Word.Int64()
		if n > v.high {
			n -= size
		}
		v.low, v.high, v.exact = n, n, true
	}
	return v
}

// arithmetic bounds the result of an operator on integers.
func (e estimator) arithmetic(t *flat.Term) *values {
	var low, high int64
	for i, arg := range t.Args {
		v := e.of(arg)
		if v == nil {
			return &anyInteger
		}
		switch from, to := v.bounds(); {
		case t.Op == syntax.Negative, t.Op == syntax.Subtract && i > 0:
			low, high = low-to, high-from
		case i == 0, t.Op == syntax.Add, t.Op == syntax.Count:
			low, high = low+from, high+to
		case t.Op == syntax.Min:
			low, high = min(low, from), min(high, to)
		case t.Op == syntax.Max:
			low, high = max(low, from), max(high, to)
		case t.Op == syntax.Multiply:
			low, high = min(low*from, low*to, high*from, high*to), max(low*from, low*to, high*from, high*to)
		case t.Op == syntax.Mod:
			most := max(to, -from, 1) - 1
			low, high = min(max(low, -most), 0), max(min(high, most), 0)
		case t.Op == syntax.Divide && from > 0:
			low, high = min(low/from, low/to), max(high/from, high/to)
		default:
			return &anyInteger
		}
		if low < anyInteger.low || high > anyInteger.high { // it wraps
			return &anyInteger
		}
	}
	return &values{low: low, high: high}
}

package encode

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// maxListed is the size of the largest range that is turned into a list.
const maxListed = 1 << 16

// admit widens s to hold the values of v too, if their types allow.
func (s *Slot) admit(v *flat.Variable) bool {
	if s.Kind != v.Kind {
		s.Kind = syntax.State
	}
	switch a, b := s.Domain, v.Domain; {
	case covers(a, b):
	case covers(b, a):
		s.Domain = b
	case !listable(a) || !listable(b):
		return false
	case a.Values == nil && b.Values == nil:
		s.Domain.Low, s.Domain.High = min(a.Low, b.Low), max(a.High, b.High)
	case max(a.Size(), b.Size()) > maxListed:
		return false
	default:
		inA := membership(a)
		s.Domain.Values = append(values(a), slices.DeleteFunc(values(b), inA)...)
		if a.Type != b.Type {
			s.Domain.Type.Kind = flat.Mixed
		}
	}
	return true
}

func listable(d flat.Domain) bool { return d.Type.Kind != flat.Boolean && d.Type.Kind != flat.Word }

// covers reports whether a has all the values of b.
func covers(a, b flat.Domain) bool {
	switch {
	case !listable(a) || !listable(b):
		return a.Type == b.Type
	case a.Values == nil && b.Values == nil:
		return a.Low <= b.Low && b.High <= a.High
	case a.Size() < b.Size():
		return false
	}
	return slices.Equal(a.Values, b.Values) || len(slices.DeleteFunc(values(b), membership(a))) == 0
}

// values lists a range or an enumeration.
func values(d flat.Domain) []flat.Constant {
	list := slices.Clone(d.Values)
	for n := d.Low; d.Values == nil && n <= d.High; n++ {
		list = append(list, flat.Constant{Int: n})
	}
	return list
}

func membership(d flat.Domain) func(flat.Constant) bool {
	s := &Slot{Variable: &flat.Variable{Domain: d}}
	return func(c flat.Constant) bool {
		_, ok := s.Code(c)
		return ok
	}
}

// Code returns the code of a value, if the slot has it. It is not for words.
func (s *Slot) Code(c flat.Constant) (int64, bool) {
	d := s.Domain
	if d.Values == nil {
		return c.Int - d.Low, c.Symbol == "" && d.Low <= c.Int && c.Int-d.Low < d.Size()
	}
	if s.codes == nil {
		s.codes = make(map[flat.Constant]int64, len(d.Values))
		for i, value := range d.Values {
			s.codes[value] = int64(i)
		}
	}
	code, ok := s.codes[c]
	return code, ok
}

// Size counts the slot's values.
func (s *Slot) Size() *big.Int {
	if s.Domain.Type.Kind == flat.Word {
		return new(big.Int).Lsh(big.NewInt(1), uint(s.Domain.Type.Width))
	}
	return big.NewInt(s.Domain.Size())
}

// Format spells the value with a code as an expression.
func (s *Slot) Format(code *big.Int) string {
	switch d := s.Domain; {
	case d.Type.Kind == flat.Boolean:
		return [...]string{"FALSE", "TRUE"}[code.Int64()]
	case d.Type.Kind == flat.Word:
		return syntax.WordValue{Bits: code, Width: d.Type.Width, Signed: d.Type.Signed}.String()
	case d.Values != nil:
		return d.Values[code.Int64()].String()
	default:
		return strconv.FormatInt(d.Low+code.Int64(), 10)
	}
}

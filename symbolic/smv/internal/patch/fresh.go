package patch

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// fresh returns the variable that makes room for new states.
func (m *Model) fresh() *symbolic.Variable {
	all := m.space().Variables()
	return all[slices.IndexFunc(all, func(v *symbolic.Variable) bool { return v.Fresh })]
}

// hidden returns the steps in which the fresh variable is and stays 0, or all
// steps if the file declares it.
func (m *Model) hidden() bdd.Node {
	v := m.fresh()
	if m.Flat.Declares(m.main(), v.Name) {
		return m.bdds().True()
	}
	bits := slices.Concat(v.Bits, v.Next)
	return m.bdds().Cube(bits, make([]bool, len(bits)))
}

// DeclareFresh returns the file with the fresh variable declared and held at 0,
// or nil if none of the given states needs it. In that file the new states are
// unused valuations like any other.
func (m *Model) DeclareFresh(states symbolic.States) []byte {
	v := m.fresh()
	for code := v.Size.Uint64() - 1; code > 0; code-- {
		if states.Node().Intersects(m.bdds().FromRows(v.Bits, []uint64{code})) {
			return m.extend(nil, fmt.Sprintf(
				"-- Added by amr-bdd: %s is 0 in the original states, and tells the new ones apart.\n"+
					"VAR %[1]s : 0..%[2]d;\nASSIGN\n  init(%[1]s) := 0;\n  next(%[1]s) := 0;\n", v.Name, code))
		}
	}
	return nil
}

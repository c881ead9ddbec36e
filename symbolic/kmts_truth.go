package symbolic

// Truth is a value of the 3-valued semantics (Def. 2.3).
type Truth uint8

// The three values.
const (
	Unknown Truth = iota
	True
	False
)

// String returns "unknown", "true" or "false".
func (t Truth) String() string { return [...]string{"unknown", "true", "false"}[t] }

// A Value gives a Truth to every block. It is true in Surely, a subset of
// Possibly, and false outside Possibly.
type Value struct{ Surely, Possibly Blocks }

// At returns the value in one block.
func (v Value) At(b Block) Truth { return v.throughout(v.Surely.ix.set(b)) }

// throughout returns the conjunction of the values in some blocks.
func (v Value) throughout(s Blocks) Truth {
	switch {
	case s.SubsetOf(v.Surely):
		return True
	case s.SubsetOf(v.Possibly):
		return Unknown
	default:
		return False
	}
}

func (v Value) unknown() Blocks { return v.Possibly.Minus(v.Surely) }

package patch

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// convert turns "next(x) := e" into "TRANS flag | next(x) = e", in place, and
// opens an ASSIGN section again for the next assignment unless that is converted too.
func (b *builder) convert(a *syntax.Assign, flag string, isSet bool, converted map[syntax.Decl]bool) {
	before, after := b.neighbours(a)
	margin, _ := b.margin(a.Section.Start)
	if before == nil {
		b.replace(a.Section.Start, a.Section.End, "TRANS")
	} else {
		b.openSection(a.Start, margin, "TRANS")
	}
	b.insert(a.Start, flag+" | ")
	relation := "="
	if isSet {
		relation = "in"
	}
	b.replace(a.Becomes.Start, a.Becomes.End, relation)
	b.enclose(a.Value, "", !a.Value.Primary())
	if after != nil && !converted[after] {
		b.openSection(after.Start, margin, "ASSIGN")
	}
}

// neighbours returns the assignments before and after a under the same keyword
// ASSIGN. Each is nil if there is none.
func (b *builder) neighbours(a *syntax.Assign) (before, after *syntax.Assign) {
	modules := b.Flat.Program.Modules
	m, _ := slices.BinarySearchFunc(modules, a.End, func(m *syntax.Module, end int) int { return cmp.Compare(m.End, end) })
	decls := modules[m].Decls
	at := func(i int) *syntax.Assign {
		if i >= 0 && i < len(decls) {
			if other, ok := decls[i].(*syntax.Assign); ok && other.Section == a.Section {
				return other
			}
		}
		return nil
	}
	i := slices.Index(decls, syntax.Decl(a))
	return at(i - 1), at(i + 1)
}

// openSection puts a keyword before an offset, on a line of its own if the
// offset starts one.
func (b *builder) openSection(at int, margin, keyword string) {
	if own, first := b.margin(at); first {
		b.insert(at-len(own), margin+keyword+"\n")
	} else {
		b.insert(at, keyword+" ")
	}
}

// followsOr reports whether e keeps its meaning after "x |".
func followsOr(e *syntax.Expr) bool {
	if e.Op == syntax.Or {
		return followsOr(e.Args[0])
	}
	return e.Op == syntax.And || e.Op == syntax.Paren || !e.LooserThanComparison()
}

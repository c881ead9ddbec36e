// Package family defines the flawed models that the benchmarks scale.
//
// A family says what it is three times: as SMV text for the tool, as a
// successor function for the explicit-state baseline, and as closed forms. The
// tests hold each against the other two.
package family

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// A Family is a model with a size N.
type Family struct {
	Name, About string
	Min, Max    int // the range of N
	MaxExplicit int // the greatest N whose states fit the codes of a System
	build       func(n int, seed uint64) Model
}

// A Model is a member of a family.
type Model interface {
	// WriteSMV writes the model in NuSMV's language.
	WriteSMV(w io.Writer) error
	// System compiles the model, whose N is at most MaxExplicit.
	System() explicit.System
	// Facts gives the model's closed forms.
	Facts() Facts
}

// Facts are what is known of a model without running the tool. Each repair is
// given by the least reachable distance that its operations allow, or by nil
// where there is none or it is not known.
type Facts struct {
	States, Transitions *big.Int // nil for a model that has only its text
	Repair              *big.Int // by add, remove and states
	Relabelling         *big.Int // by all four operations
	Removal             *big.Int // by remove alone
}

// maxProcesses keeps a generated file to about a megabyte.
const maxProcesses = 10_000

// All lists the families.
func All() []Family {
	return []Family{
		{"lock", "N workers enter a critical section without testing the lock", 2, maxProcesses, 32, sized[lock]},
		{"jam", "N machines, each of which can jam for good", 1, maxProcesses, 32, sized[jam]},
		{"afs", "the AFS1 cache protocol with N clients", 1, maxProcesses, 7, sized[afs]},
		{"ring", "a token ring of N stations that may hog the token", 2, maxProcesses, 29, sized[ring]},
		{"bus", "N masters share a bus, and a rival can break off a transfer", 2, maxProcesses, 56, sized[bus]},
		{"pipeline", "a pipeline of N stages that cannot be flushed after a trap", 2, maxProcesses, 32, sized[pipeline]},
		{"mac", "a multiply-accumulate unit of N bits that does not wait for the bus", 1, maxWidth, 0, ofWidth(macSMV)},
		{"power", "a unit that raises N bits to a power, and overwrites its last result", 1, maxWidth, 0, ofWidth(powerSMV)},
		{"door", "the paper's door opener with a code of N digits", 2, 1_000_000, 1_000_000, sized[door]},
		{"afs1-ext", "the paper's AFS1 structure with N extensions of 4 states", 0, 1000, 1000, afs1Ext},
		{"random", "a seeded random graph of N states with 5 successors each", 5, 1_000_000, 1_000_000, random},
	}
}

// sized builds a model that is nothing but its size.
func sized[M interface {
	~int
	Model
}](n int, _ uint64) Model {
	return M(n)
}

// Names lists the names of the families.
func Names() []string {
	var names []string
	for _, f := range All() {
		names = append(names, f.Name)
	}
	return names
}

// Find returns the family with the given name.
func Find(name string) (Family, error) {
	for _, f := range All() {
		if f.Name == name {
			return f, nil
		}
	}
	return Family{}, fmt.Errorf("no family is called %q; there are %s", name, strings.Join(Names(), ", "))
}

// Model returns the member of size n. Only the random family uses the seed.
func (f Family) Model(n int, seed uint64) (Model, error) {
	if n < f.Min || n > f.Max {
		return nil, fmt.Errorf("%s takes an N from %d to %d, not %d", f.Name, f.Min, f.Max, n)
	}
	return f.build(n, seed), nil
}

// Facts gives the closed forms of the member of size n, which must be in range.
func (f Family) Facts(n int, seed uint64) Facts { return f.build(n, seed).Facts() }

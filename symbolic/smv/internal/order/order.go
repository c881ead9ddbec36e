// Package order chooses the order of a model's bits in the BDDs, from its
// structure or from one of NuSMV's order files.
package order

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Bit is one bit of a variable's code, with its next-state copy.
type Bit struct {
	Variable *flat.Variable
	Weight   int // 0 for the least significant
}

// Interleave lists the bits of the variables, the most significant first, with
// those of equal weight side by side.
func Interleave(variables ...*flat.Variable) []Bit {
	widest := 0
	for _, v := range variables {
		widest = max(widest, v.Domain.Bits())
	}
	var bits []Bit
	for weight := widest - 1; weight >= 0; weight-- {
		for _, v := range variables {
			if weight < v.Domain.Bits() {
				bits = append(bits, Bit{v, weight})
			}
		}
	}
	return bits
}

// number converts between a bit's weight and its number in an order file, where
// x.0 is the lowest bit of a word and the highest of anything else.
func number(v *flat.Variable, n int) int {
	if v.Domain.Type.Kind == flat.Word {
		return n
	}
	return v.Domain.Bits() - 1 - n
}

// Read returns the bits that an order file lists, from the top down, and
// warnings about what it leaves out or names in vain.
func Read(file *source.File, variables []*flat.Variable) (bits []Bit, warnings []string, err error) {
	names, err := syntax.ParseNames(file)
	if err != nil {
		return nil, nil, err
	}
	byName := map[string]*flat.Variable{}
	for _, v := range variables {
		byName[v.Name] = v
	}
	var unknown, missing []string
	listed := map[*flat.Variable]bool{}
	place := map[Bit]int{}
	var mentions []Bit
	for _, name := range names {
		named, whole := lookUp(name, byName)
		if named == nil && !whole {
			unknown = append(unknown, name.String())
		}
		for _, bit := range named {
			// A bit that is named alone leaves its variable's place for its own.
			if _, placed := place[bit]; !placed || !whole {
				place[bit] = len(mentions)
				mentions = append(mentions, bit)
			}
			listed[bit.Variable] = true
		}
	}
	for i, bit := range mentions {
		if place[bit] == i {
			bits = append(bits, bit)
		}
	}
	for _, v := range variables {
		if !listed[v] && v.Domain.Bits() > 0 {
			missing = append(missing, v.Name)
		}
	}
	warnings = warn(warnings, file, "names what the model does not have, which is ignored", unknown)
	return bits, warn(warnings, file, "leaves out variables, which go last", missing), nil
}

// lookUp returns the bits that a name stands for, and whether they are a whole variable.
func lookUp(name *syntax.Expr, variables map[string]*flat.Variable) (bits []Bit, whole bool) {
	if v := variables[name.String()]; v != nil {
		return Interleave(v), true
	}
	if n, err := strconv.Atoi(name.Text); err == nil && name.Op == syntax.Dot {
		if v := variables[name.Args[0].String()]; v != nil && n < v.Domain.Bits() {
			return []Bit{{v, number(v, n)}}, false
		}
	}
	return nil, false
}

func warn(warnings []string, file *source.File, what string, names []string) []string {
	const shown = 5
	if len(names) == 0 {
		return warnings
	}
	list := strings.Join(names[:min(shown, len(names))], ", ")
	if len(names) > shown {
		list += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return append(warnings, fmt.Sprintf("%s %s: %s", file.Name, what, list))
}

// Write spells an order as a file that Read and NuSMV take.
func Write(bits []Bit) []byte {
	var text []byte
	for len(bits) > 0 {
		v, n := bits[0].Variable, 0
		for n < len(bits) && bits[n] == (Bit{v, v.Domain.Bits() - 1 - n}) {
			n++
		}
		if n == v.Domain.Bits() {
			text, bits = fmt.Appendf(text, "%s\n", v.Name), bits[n:]
		} else {
			text, bits = fmt.Appendf(text, "%s.%d\n", v.Name, number(v, bits[0].Weight)), bits[1:]
		}
	}
	return text
}

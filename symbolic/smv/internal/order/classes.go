package order

import "github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"

// none stands for no variable.
const none = -1

// classes is a union-find forest of the variables that meet: the parent of each, by index.
type classes []int

func newClasses(variables int) classes {
	c := make(classes, variables)
	for i := range c {
		c[i] = i
	}
	return c
}

// join puts two variables in one class, and returns one of them. Either may be none.
func (c classes) join(a, b int) int {
	if a == none || b == none {
		return max(a, b)
	}
	c[c.class(b)] = c.class(a)
	return a
}

func (c classes) class(i int) int {
	for c[i] != i {
		c[i] = c[c[i]]
		i = c[i]
	}
	return i
}

// members returns the variables of each class, in the given order.
func (c classes) members(variables []*flat.Variable) map[int][]*flat.Variable {
	members := map[int][]*flat.Variable{}
	for _, v := range variables {
		members[c.class(v.Index)] = append(members[c.class(v.Index)], v)
	}
	return members
}

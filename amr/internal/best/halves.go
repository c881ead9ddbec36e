package best

import "github.com/amr-bdd/amr-bdd/symbolic"

// byHalves offers settle all the variables at once, and then each half of a group that
// it could not settle, from left to right. Where few variables matter, that takes a
// logarithmic number of BDD operations, and not one for each variable.
func byHalves(variables []*symbolic.Variable, settle func(group []*symbolic.Variable) bool) {
	if len(variables) == 0 || settle(variables) || len(variables) == 1 {
		return
	}
	byHalves(variables[:len(variables)/2], settle)
	byHalves(variables[len(variables)/2:], settle)
}

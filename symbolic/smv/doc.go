// Package smv reads and writes models in the language of NuSMV 2.7.
//
// Reading is a row of steps with plain data between them: the text is parsed,
// its modules are flattened and type-checked, the variables get bits in an order
// chosen from the model's structure, and the expressions become BDDs. No step
// lists states, or the values of a wide variable. Writing patches the user's
// own text.
package smv

// Package ctl holds the formulas of Computation Tree Logic: their syntax,
// their printing and their positive normal form.
//
// Formulas are spelled as in NuSMV. From the tightest binding to the loosest:
//
//	p  "any text"  TRUE  FALSE  (f)  A[f U g]  E[f W g]  A[f BU 0..3 g]
//	!f  AX f  EX f  AF f  EF f  AG f  EG f  ABF 0..3 f  EBF, ABG, EBG likewise
//	f & g
//	f | g  f xor g  f xnor g
//	f <-> g
//	f -> g   (groups to the right)
//
// W is weak until. The spellings AGEX q and A(p U q) of the paper "Abstract
// Model Repair" are read too.
package ctl

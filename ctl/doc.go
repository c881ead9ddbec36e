// Package ctl holds the formulas of Computation Tree Logic, and those of Linear
// Temporal Logic: their syntax, their printing and their positive normal form.
//
// Formulas are spelled as in NuSMV. From the tightest binding to the loosest:
//
//	p  "any text"  TRUE  FALSE  (f)  A[f U g]  E[f W g]  A[f BU 0..3 g]
//	!f  AX f  EX f  AF f  EF f  AG f  EG f  ABF 0..3 f  EBF, ABG, EBG likewise
//	    in LTL: X f  F f  G f  Y f  Z f  O f  H f  F [0,3] f  G, O, H likewise
//	f U g  f V g  f S g  f T g  f U [0,3] g  f S [0,3] g   (in LTL)
//	f & g
//	f | g  f xor g  f xnor g
//	f <-> g
//	f -> g   (groups to the right)
//
// W is weak until. The spellings AGEX q and A(p U q) of the paper "Abstract
// Model Repair" are read too.
package ctl

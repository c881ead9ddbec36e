// Package kripke reads and writes Kripke structures that list their states, in
// JSON:
//
//	{
//	  "propositions": ["open"],
//	  "states": {"shut": [], "ajar": ["open"]},
//	  "initial": ["shut"],
//	  "transitions": {"shut": ["shut", "ajar"], "ajar": ["ajar"]},
//	  "specs": ["AG EF !open"]
//	}
//
// "specs" is optional, and so is "propositions", which defaults to those that
// some state has. Every state needs a successor. A repaired file is the original
// with only the edited lists changed.
package kripke

// Package bench generates flawed models that scale, and measures their repair
// beside an explicit-state baseline and their checking beside NuSMV.
package bench

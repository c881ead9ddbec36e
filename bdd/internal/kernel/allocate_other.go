//go:build !linux

package kernel

// allocate returns a zeroed table.
func allocate[T any](n int) []T { return make([]T, n) }

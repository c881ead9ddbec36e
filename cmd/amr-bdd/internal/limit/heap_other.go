//go:build !linux

package limit

// PrepareHeap does nothing here: it is for Linux's huge pages.
func PrepareHeap() {}

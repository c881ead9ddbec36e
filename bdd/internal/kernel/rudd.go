package kernel

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/dalzilio/rudd"
)

// rudd exports no way to read a node cheaply, to empty a table or to bound an
// operation. This file and the two slot files are all that knows its unexported
// fields. go.mod names the version, and a field that differs is refused.

// internals points into one rudd.BDD.
type internals struct {
	tables unsafe.Pointer
	nodes  *[]slot
	free   *int // the head of the list of free slots
	unique uniqueTable
	cache  *[]entry // of Apply
}

// An entry is one of rudd's cache. No operation looks up a zero entry.
type entry struct{ res, a, b, c int } //nolint:unused // rudd reads them

//go:linkname makenode github.com/dalzilio/rudd.(*tables).makenode
func makenode(tables unsafe.Pointer, level int32, low, high int, refstack []int) (int, error)

func internalsOf(b *rudd.BDD) internals {
	v := reflect.ValueOf(b).Elem()
	tables := v.FieldByName("tables").Elem()
	return internals{
		tables: tables.Addr().UnsafePointer(),
		nodes:  field[[]slot](tables, "nodes"), free: field[int](tables, "freepos"), unique: uniqueTableOf(tables),
		cache: field[[]entry](v.FieldByName("applycache").Elem(), "table"),
	}
}

// field returns the address of a field of the struct v, which must be laid out like T.
func field[T any](v reflect.Value, name string) *T {
	f := v.FieldByName(name)
	if !f.IsValid() || !sameLayout(f.Type(), reflect.TypeFor[T]()) {
		panic(fmt.Sprintf("bdd: this version of rudd has no field %s of the expected type", name))
	}
	return (*T)(f.Addr().UnsafePointer())
}

func sameLayout(a, b reflect.Type) bool {
	switch {
	case a.Kind() != b.Kind():
		return false
	case a.Kind() == reflect.Slice:
		return sameLayout(a.Elem(), b.Elem())
	case a.Kind() != reflect.Struct:
		return a == b
	case a.NumField() != b.NumField():
		return false
	}
	for i := range a.NumField() {
		if f, g := a.Field(i), b.Field(i); f.Name != g.Name || !sameLayout(f.Type, g.Type) {
			return false
		}
	}
	return true
}

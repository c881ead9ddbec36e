package bdd

import "github.com/amr-bdd/amr-bdd/bdd/internal/dag"

type sifting struct{ auto bool }

// AutoReorder turns on or off the search for a better variable order as the
// diagrams grow. It is off in a new manager.
func (m *Manager) AutoReorder(on bool) { m.auto = on }

func (m *Manager) reorder(*dag.Graph, int) layout { return m.layout }

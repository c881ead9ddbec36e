package bdd

import "github.com/amr-bdd/amr-bdd/internal/budget"

// reportGap is the least work that is worth a look into the context.
const reportGap = 1 << 12

// report tells the context of the work that was done since the last report.
func (m *Manager) report() {
	if fresh := m.work - m.reported; fresh >= reportGap {
		m.reported = m.work
		budget.Spend(m.Context(), fresh)
	}
}

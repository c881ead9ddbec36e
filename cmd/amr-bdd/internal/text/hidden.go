package text

import "github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"

// hiding writes what each round revealed and why, and the unknowns of the last.
func (p *Printer) hiding(rounds []view.HidingRound) {
	if len(rounds) == 0 {
		return
	}
	p.line()
	for i, round := range rounds {
		p.line(bold.of("Round %d", i), plain.of(": %s", round.Summary()))
		for _, r := range round.Revealed {
			p.flow([]span{faint.of("  reveal ")}, append(plain.list("", clip(r.Variables, screenful), ":"), plain.words(r.Reason)...))
		}
	}
	if unknowns := rounds[len(rounds)-1].Unknowns; len(unknowns) > 0 {
		p.line()
		p.flow([]span{faint.of("Unknowns: ")}, plain.list("", clip(unknowns, 3*screenful), ""))
	}
}

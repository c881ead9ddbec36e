package text

import "github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"

// hiding writes what each round revealed and why, and the unknowns that are left.
func (p *Printer) hiding(rounds []view.HidingRound) {
	number := 0
	for i, round := range rounds {
		if number++; round.First {
			number = 0
			p.line()
		}
		p.line(bold.of("Round %d", number), plain.of(": %s", round.Summary()))
		for _, r := range round.Revealed {
			p.flow([]span{faint.of("  reveal ")}, append(plain.list("", clip(r.Variables, screenful), ":"), plain.words(r.Reason)...))
		}
		if last := i == len(rounds)-1 || rounds[i+1].First; last && len(round.Unknowns) > 0 {
			p.flow([]span{faint.of("  unknowns: ")}, plain.list("", clip(round.Unknowns, screenful), ""))
		}
	}
}

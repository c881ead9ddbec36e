package fix

import "github.com/amr-bdd/amr-bdd/bdd"

// A budget counts work and not time, so that the same input gives the same fix.
// Ten million units take about a second.
type budget struct {
	manager *bdd.Manager
	check   int64 // what checking the model took
	reading int64 // spent on parsing and flattening

	step  int64 // the work done when the present step began
	found int64 // and when there first was a fix that loses nothing, or 0
}

func (b *budget) work() int64 { return b.manager.Work() + b.reading }

func (b *budget) begin() { b.step = b.work() }

// spent reports whether the present step has had its share. Once there is a fix that
// loses nothing, all that follows only looks for better ones, and has much less.
func (b *budget) spent(anyFix bool) bool {
	switch {
	case b.found != 0:
		return b.work()-b.found > min(300_000+10*b.check, 50_000_000)
	case anyFix:
		return b.work()-b.step > min(500_000+20*b.check, 50_000_000+b.check)
	default:
		return b.work()-b.step > min(30_000_000+200*b.check, 100_000_000+4*b.check)
	}
}

// family is the most that checking some variants together may take. An edit may bring
// to life much that the fault had cut off, so this is ample.
func (b *budget) family(members int) int64 { return (500_000 + 2*b.check) * int64(6+members) / 2 }

// members is the size of the first family. It is small where a check is slow, since the
// likeliest candidates come first.
func (b *budget) members() int { return int(min(32, 2+1_000_000/(1+b.check))) }

// aside is the most that anything may take which a fix can do without.
func (b *budget) aside() int64 { return 5_000_000 + 5*b.check }

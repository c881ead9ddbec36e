package fix

import "github.com/amr-bdd/amr-bdd/bdd"

// A budget counts work and not time, so that the same input gives the same fix. Ten
// million units take about a second. Each share has a fixed part, for small models, and
// a part that grows with the work of checking the model.
type budget struct {
	manager *bdd.Manager
	check   int64 // what reading and checking the model took
	reading int64 // spent on parsing and flattening
	start   int64 // the work done when the search began
	step    int64 // the work done when the present step began
}

func (b *budget) work() int64 { return b.manager.Work() + b.reading }

func (b *budget) begin() { b.step = b.work() }

// A standing is how good the best fix so far is. The better, the less work goes into others.
type standing uint8

const (
	wanting  standing = iota // there is none, or it loses much
	passable                 // it loses a little
	good                     // it loses nothing, or is so likely that nothing would come before it
)

// spent reports whether the present step has had its share. Slips get more than the later
// steps do, since they are the likeliest and the fewest.
func (b *budget) spent(s standing, slips bool) bool {
	share := min(30_000_000+200*b.check, 50_000_000+4*b.check)
	switch {
	case s != wanting && slips:
		share = min(3_000_000+150*b.check, 50_000_000+4*b.check)
	case s == passable:
		share = min(1_000_000+40*b.check, 50_000_000+b.check)
	case s == good:
		share = min(300_000+12*b.check, 20_000_000)
	}
	return b.work()-b.step > share || b.work()-b.start > 150_000_000+10*b.check
}

// family is the most that checking some variants together may take at the first try. A
// wrong edit often has far more states than the model, and is better left for later.
func (b *budget) family(members int) int64 { return (300_000 + b.check) * int64(2+members) }

// members is the size of the first family. It is small where a check is slow, since the
// likeliest candidates come first.
func (b *budget) members() int { return int(min(32, 2+1_000_000/(1+b.check))) }

// patch is the most that looking for a patch may take where there is a fix, if a poor one.
func (b *budget) patch() int64 { return 200_000_000 + 20*b.check }

// aside is the most that anything may take which a fix can do without.
func (b *budget) aside() int64 { return 5_000_000 + 5*b.check }

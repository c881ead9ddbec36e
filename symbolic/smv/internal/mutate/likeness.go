package mutate

import (
	"math"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// likeness is an n-gram model of a file's tokens. Sibling branches, assignments and
// instances look alike, so a slip is often the one place that does not.
type likeness struct {
	ids    map[string]int32
	tokens []int32
	counts map[gram]int32
	mean   float64 // the surprise of a token
}

const order = 4

// A gram is up to order tokens. With 0 for the last it stands for any that follows.
type gram [order]int32

const (
	// likenessWeight discounts the model, whose n-grams are far from independent.
	likenessWeight = 0.25
	maxLikeness    = 2
	// maxCompared is the number of tokens past which an edit only rearranges.
	maxCompared = 24
)

func newLikeness(tokens []syntax.Token) *likeness {
	l := &likeness{ids: map[string]int32{}, counts: make(map[gram]int32, 4*len(tokens))}
	l.tokens = l.number(tokens)
	l.count(l.tokens, 0, 1)
	step, samples := 1+len(l.tokens)/200, 0.0
	for i := 0; i < len(l.tokens); i += step {
		window, first := l.tokens[max(0, i-order+1):i+1], min(i, order-1)
		l.count(window, first, -1)
		l.mean, samples = l.mean+l.surprise(window, first), samples+1
		l.count(window, first, 1)
	}
	l.mean /= samples
	return l
}

func (l *likeness) number(tokens []syntax.Token) []int32 {
	ids := make([]int32, len(tokens))
	for i, t := range tokens {
		if l.ids[t.Text] == 0 {
			l.ids[t.Text] = int32(len(l.ids) + 1)
		}
		ids[i] = l.ids[t.Text]
	}
	return ids
}

// grams returns the n tokens that end at i, and the same with the last left open.
func grams(tokens []int32, i, n int) (whole, context gram) {
	copy(whole[order-n:], tokens[i-n+1:i+1])
	context = whole
	context[order-1] = 0
	return whole, context
}

// count adds to the counts of the n-grams that end at first or later.
func (l *likeness) count(tokens []int32, first int, by int32) {
	for i := first; i < len(tokens); i++ {
		for n := 1; n <= min(order, i+1); n++ {
			whole, context := grams(tokens, i, n)
			l.counts[whole] += by
			l.counts[context] += by
		}
	}
}

// surprise is minus the logarithm of the probability of the tokens from first on.
// Each order is smoothed by the one below.
func (l *likeness) surprise(tokens []int32, first int) (sum float64) {
	const smoothing = 2
	for i := first; i < len(tokens); i++ {
		p := 1 / float64(len(l.tokens))
		for n := 1; n <= min(order, i+1); n++ {
			whole, context := grams(tokens, i, n)
			p = (float64(l.counts[whole]) + smoothing*p) / (float64(l.counts[context]) + smoothing)
		}
		sum -= math.Log(p)
	}
	return sum
}

// cost says how much less the text looks like the rest of the file after an edit.
func (l *likeness) cost(t *text, e source.Edit) float64 {
	from, to, added := t.from(e.Start), t.from(e.End), l.number(syntax.Tokens(e.Text))
	if to-from > maxCompared || len(added) > maxCompared {
		return 0
	}
	before, after := l.tokens[max(0, from-order+1):from], l.tokens[to:min(len(l.tokens), to+order-1)]
	old := slices.Concat(before, l.tokens[from:to], after)
	l.count(old, len(before), -1)
	change := l.surprise(slices.Concat(before, added, after), len(before)) - l.surprise(old, len(before))
	l.count(old, len(before), 1)
	change -= l.mean * float64(len(added)-(to-from)) // the kind of edit pays for its length
	return max(-maxLikeness, min(maxLikeness, likenessWeight*change))
}

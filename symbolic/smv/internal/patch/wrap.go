package patch

import "strings"

const (
	indent    = "  "
	lineWidth = 100
)

// wrap breaks a line that follows a margin at its loosest connectives, so that
// it fits the width where it can.
func wrap(text, margin string) string {
	if len(margin)+len(text) <= lineWidth {
		return text
	}
	pieces := splitLoosest(text)
	margin += indent
	for i, piece := range pieces {
		if len(pieces) > 1 {
			pieces[i] = wrap(piece, margin)
		}
	}
	return strings.Join(fill(pieces, margin), "\n"+margin)
}

// splitLoosest cuts text before each of the loosest connectives among those
// inside the fewest brackets.
func splitLoosest(text string) []string {
	connectives := []string{" -> ", " | ", " & "}
	var cuts []int
	depth, best := 0, 0
	for at, r := range text {
		switch r {
		case '(', '{', '[':
			depth++
		case ')', '}', ']':
			depth--
		}
		for tightness, connective := range connectives {
			if !strings.HasPrefix(text[at:], connective) {
				continue
			}
			if rank := depth*len(connectives) + tightness; cuts == nil || rank < best {
				cuts, best = []int{at}, rank
			} else if rank == best {
				cuts = append(cuts, at)
			}
		}
	}
	var pieces []string
	start := 0
	for _, cut := range cuts {
		pieces, start = append(pieces, text[start:cut]), cut+1
	}
	return append(pieces, text[start:])
}

// fill joins pieces into as few lines as fit after a margin.
func fill(pieces []string, margin string) []string {
	var lines []string
	for _, piece := range pieces {
		if n := len(lines) - 1; n >= 0 && len(margin)+len(lines[n])+1+len(piece) <= lineWidth {
			lines[n] += " " + piece
		} else {
			lines = append(lines, piece)
		}
	}
	return lines
}

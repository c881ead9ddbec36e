package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

const pixelsPerInch = 72

// graphvizLayout asks dot for the places alone. It gets sizes and no text, so the
// picture does not depend on its fonts.
func (f *frame) graphvizLayout(ctx context.Context, down bool) (*layout, error) {
	dot := exec.CommandContext(ctx, "dot", "-Tplain")
	dot.Stdin = bytes.NewReader(f.outline(down))
	dot.WaitDelay = 50 * time.Millisecond // or a child that holds the pipe would hold us
	cancelWithChildren(dot)
	out, err := dot.Output()
	if err != nil {
		return nil, err
	}
	return f.readPlain(string(out))
}

// outline is the frame in DOT. An edge's colour is its index, since dot reorders them.
func (f *frame) outline(down bool) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "digraph {\nrankdir=%s; nodesep=0.3; ranksep=0.55;\n", rankdir(down))
	b.WriteString(`node [shape=box, style=rounded, fixedsize=true, label=""]; edge [arrowhead=none, fontname=Courier, fontsize=12];` + "\n")
	for _, i := range f.nearestFirst() {
		fmt.Fprintf(&b, "n%d [width=%.3f, height=%.3f];\n", i, 2*real(f.halves[i])/pixelsPerInch, 2*imag(f.halves[i])/pixelsPerInch)
		if f.Nodes[i].Initial {
			fmt.Fprintf(&b, "start%d [shape=point, width=0.01]; start%[1]d -> n%[1]d;\n", i)
		}
	}
	for i, label := range f.edgeLabels() {
		fmt.Fprintf(&b, "n%d -> n%d [color=\"#%06d\"", f.Edges[i].From, f.Edges[i].To, i)
		if label != "" {
			b.WriteString(", label=" + strings.Repeat("x", utf8.RuneCountInString(label)+1))
		}
		b.WriteString("];\n")
	}
	b.WriteString("}\n")
	return b.Bytes()
}

var errPlain = errors.New("dot's output is not in its plain format")

// readPlain reads the lines "node NAME X Y ..." and "edge TAIL HEAD N X Y ...
// [LABEL X Y] STYLE COLOUR". Their lengths are in inches, with y upward.
func (f *frame) readPlain(text string) (*layout, error) {
	l := &layout{boxes: make([]box, len(f.Nodes)), curves: make([]curve, len(f.Edges)), labels: make([]complex128, len(f.Edges))}
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) < 4 {
			continue
		}
		switch tail, ours := index(words[1], "n", len(f.Nodes)); {
		case words[0] == "node" && ours:
			l.boxes[tail] = box{point(words[2:]), f.halves[tail]}
		case words[0] == "edge":
			n, _ := strconv.Atoi(words[3])
			if n < 4 || n%3 != 1 || len(words) < 4+2*n+2 {
				return nil, errPlain
			}
			c := make(curve, n)
			for i := range c {
				c[i] = point(words[4+2*i:])
			}
			if edge, known := index(words[len(words)-1], "#", len(f.Edges)); known {
				l.curves[edge], l.labels[edge] = c, point(words[len(words)-4:])-3i // clear of a thick line
			} else {
				l.starts = append(l.starts, c)
			}
		}
	}
	if slices.Contains(l.boxes, box{}) || slices.ContainsFunc(l.curves, func(c curve) bool { return c == nil }) {
		return nil, errPlain
	}
	return l, nil
}

// index returns the number after a prefix, and whether it is from 0 to below n.
func index(word, prefix string, n int) (int, bool) {
	digits, ok := strings.CutPrefix(word, prefix)
	i, err := strconv.Atoi(digits)
	return i, ok && err == nil && 0 <= i && i < n
}

func point(words []string) complex128 {
	x, _ := strconv.ParseFloat(words[0], 64)
	y, _ := strconv.ParseFloat(words[1], 64)
	return complex(x, -y) * pixelsPerInch
}

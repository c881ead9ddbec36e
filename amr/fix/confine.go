package fix

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

// ErrNoText is the error for Options.At with a model that has no expressions.
var ErrNoText = errors.New("an explicit model has no lines to confine a fix to")

// A confinement is what Options.At allows. The zero one allows everything.
type confinement struct {
	spans []edit.Span
	names []string
}

func confine(text edit.Text, at []string) (c confinement, err error) {
	file := text.File()
	lines := strings.SplitAfter(strings.TrimSuffix(file.Text, "\n"), "\n")
	offset := func(line int) int { return len(strings.Join(lines[:line], "")) }
	noLine := func(line int) error {
		return fmt.Errorf("%s has no line %d: it has %d, counted from 1", file.Name, line, len(lines))
	}
	for _, place := range at {
		from, to, isRange := strings.Cut(place, "-")
		first, notLine := strconv.Atoi(from)
		last, notEnd := strconv.Atoi(to)
		if !isRange {
			last, notEnd = first, nil
		}
		switch known := text.Names(); {
		case notLine != nil && slices.ContainsFunc(known, func(name string) bool { return source.Within(name, place) }):
			c.names = append(c.names, place)
		case notLine != nil:
			return c, fmt.Errorf("%s has no variable, DEFINE or instance %q to fix; %s",
				file.Name, place, source.Advice(place, known, "give a name, a line, or lines as in 10-14"))
		case notEnd != nil || first > last:
			return c, fmt.Errorf("%q is no range of lines; write the first and the last, as in 10-14", place)
		case first < 1:
			return c, noLine(first)
		case last > len(lines):
			return c, noLine(last)
		default:
			c.spans = append(c.spans, edit.Span{Start: offset(first - 1), End: offset(last)})
		}
	}
	return c, nil
}

func (c confinement) allows(e edit.Edit) bool {
	if c.spans == nil && c.names == nil {
		return true
	}
	// Lines that follow one another are one range.
	inside := func(offset int) bool {
		return slices.ContainsFunc(c.spans, func(s edit.Span) bool { return s.Start <= offset && offset < s.End })
	}
	if inside(e.Start) && inside(max(e.Start, e.End-1)) {
		return true
	}
	return slices.ContainsFunc(c.names, func(whole string) bool {
		return slices.ContainsFunc(e.Site.In.Names, func(name string) bool { return source.Within(name, whole) })
	})
}

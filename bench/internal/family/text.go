package family

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// each writes pattern for 0 to n-1, with the number in place of every #.
func each(n int, pattern, separator string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(pattern, "#", strconv.Itoa(i))
	}
	return strings.Join(items, separator)
}

// lines is each, with a line for every number.
func lines(n int, pattern string) string { return each(n, pattern, "\n") }

func writef(w io.Writer, format string, args ...any) error {
	_, err := fmt.Fprintf(w, format, args...)
	return err
}

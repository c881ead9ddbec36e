package files

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// A Change is a file's bytes before and after an edit.
type Change struct {
	Path     string
	Old, New []byte
}

// Diff returns the change as a unified diff of the file's own bytes, which git
// apply, patch -p0 and patch -p1 all take in the working directory.
func (c Change) Diff() []byte { return []byte(c.unified(string(c.Old), string(c.New))) }

// TextDiff is Diff in UTF-8, whatever the file's encoding.
func (c Change) TextDiff() string { return c.unified(source.UTF8(c.Old), source.UTF8(c.New)) }

func (c Change) unified(before, after string) string {
	name := quoteAsGit(filepath.ToSlash(fromHere(c.Path)))
	if strings.Contains(name, " ") {
		name += "\t" // or the name would end at the space
	}
	return udiff.Unified(name, name, before, after)
}

// fromHere spells a file under the working directory as ./PATH, whose first part
// can be stripped or not, and without links, which neither tool follows. Any
// other path stays as it is.
func fromHere(path string) string {
	here, errHere := os.Getwd()
	here, errLinks := filepath.EvalSymlinks(here)
	target, err := filepath.EvalSymlinks(path)
	if errHere != nil || errLinks != nil || err != nil {
		return path
	}
	if !filepath.IsAbs(target) {
		target = filepath.Join(here, target)
	}
	if relative, err := filepath.Rel(here, target); err == nil && filepath.IsLocal(relative) {
		return "./" + relative
	}
	return path
}

// quoteAsGit makes a C string of a name that has a quote, a backslash or a byte
// outside printable ASCII.
func quoteAsGit(name string) string {
	const special, letters = "\a\b\t\n\v\f\r\"\\", `abtnvfr"\`
	var b strings.Builder
	for _, c := range []byte(name) {
		if i := strings.IndexByte(special, c); i >= 0 {
			b.WriteString(`\` + letters[i:i+1])
		} else if c < ' ' || c > '~' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	if b.Len() == len(name) {
		return name
	}
	return `"` + b.String() + `"`
}

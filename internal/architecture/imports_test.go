// Package architecture tests that the code is laid out as docs/architecture.md says.
package architecture

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/amr-bdd/amr-bdd/"
	rudd   = "github.com/dalzilio/rudd"
)

var root = os.DirFS("../..")

// layers returns the first column of the manual's table of packages, top down.
func layers(t *testing.T) []string {
	t.Helper()
	manual, err := fs.ReadFile(root, "docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z/-]+)` \\|").FindAllSubmatch(manual, -1) {
		names = append(names, string(row[1]))
	}
	return names
}

// layerOf returns the index of the innermost layer that holds a package, or -1.
func layerOf(layers []string, pkg string) int {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if i := slices.Index(layers, pkg); i >= 0 {
			return i
		}
	}
	return -1
}

// eachImport visits the imports of every Go file, whatever its build tags.
func eachImport(t *testing.T, visit func(file, imported string)) {
	t.Helper()
	err := fs.WalkDir(root, ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(file) != ".go" {
			return err
		}
		text, err := fs.ReadFile(root, file)
		if err != nil {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, text, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			visit(file, strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestImportsRunDownTheTable(t *testing.T) {
	table, checked := layers(t), 0
	eachImport(t, func(file, imported string) {
		pkg, ours := strings.CutPrefix(imported, module)
		if !ours || strings.HasSuffix(file, "_test.go") {
			return
		}
		checked++
		switch from, to := layerOf(table, path.Dir(file)), layerOf(table, pkg); {
		case from < 0 || to < 0:
			t.Errorf("%s imports %s, and the table lacks one of the two", file, pkg)
		case to < from:
			t.Errorf("%s imports %s, but %s is above %s", file, pkg, table[to], table[from])
		}
	})
	if checked == 0 {
		t.Error("found no imports to check")
	}
}

func TestOnlyTestsAndBenchmarksImportTestSupport(t *testing.T) {
	users, uses := []string{"bench/", "internal/testsupport/", "symbolic/smv/internal/sample/"}, 0
	eachImport(t, func(file, imported string) {
		if !strings.HasPrefix(imported, module+"internal/testsupport/") {
			return
		}
		uses++
		if !strings.HasSuffix(file, "_test.go") && !slices.ContainsFunc(users, func(dir string) bool { return strings.HasPrefix(file, dir) }) {
			t.Errorf("%s imports %s", file, imported)
		}
	})
	if uses == 0 {
		t.Error("found no import of the test support")
	}
}

func TestOnlyBDDImportsRudd(t *testing.T) {
	inside := 0
	eachImport(t, func(file, imported string) {
		switch {
		case imported != rudd:
		case strings.HasPrefix(file, "bdd/"):
			inside++
		default:
			t.Errorf("%s imports rudd", file)
		}
	})
	if inside == 0 {
		t.Error("found no import of rudd")
	}
}

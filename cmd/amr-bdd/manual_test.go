package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/pflag"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n.*?^```$")
	otherProgram = regexp.MustCompile(`(?:^|\| )(patch|dot|NuSMV) `)
)

// TestManualShowsRealOutput runs the "$ " lines of each page's console blocks, in
// order, in a folder that has testdata as a checkout does. Run it with -update
// to rewrite what they print.
func TestManualShowsRealOutput(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/commands.md", "docs/hidden.md", "docs/ltl.md"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(root, name)
			page, s := read(t, path), &shell{t: t, dir: t.TempDir()}
			must(t, os.CopyFS(filepath.Join(s.dir, "testdata"), os.DirFS(filepath.Join(root, "testdata"))))
			switch actual := consoleBlock.ReplaceAllStringFunc(page, s.replay); {
			case s.commands == 0:
				t.Error("the page shows no command")
			case *update:
				must(t, os.WriteFile(path, []byte(actual), 0o666))
			case actual != page:
				t.Errorf("the page is out of date; go test ./cmd/amr-bdd -update rewrites it:\n%s", udiff.Unified("page", "actual", page, actual))
			}
		})
	}
}

type shell struct {
	t                *testing.T
	dir              string
	status, commands int
}

// replay returns a console block with the output that its commands have now.
func (s *shell) replay(block string) string {
	actual := "```console\n"
	for line := range strings.Lines(block) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			actual += line + s.run(command)
		}
	}
	return actual + "```"
}

func (s *shell) run(command string) string {
	for _, match := range otherProgram.FindAllStringSubmatch(command, -1) {
		if _, err := exec.LookPath(match[1]); err != nil {
			s.t.Skip(err)
		}
	}
	command = strings.Replace(command, "go run ./cmd/amr-bdd", "amr-bdd", 1) // which is the same program
	sh := exec.Command("sh", "-c", fmt.Sprintf("(exit %d); %s", s.status, command))
	sh.Dir = s.dir
	out, err := sh.CombinedOutput()
	if _, failed := errors.AsType[*exec.ExitError](err); !failed {
		must(s.t, err)
	}
	s.status, s.commands = sh.ProcessState.ExitCode(), s.commands+1
	if s.status > exitLimit {
		s.t.Errorf("%s: exit status %d: %s", command, s.status, out)
	}
	return string(out)
}

func TestManualHasEveryFlag(t *testing.T) {
	page := read(t, filepath.Join(root, "docs/commands.md"))
	for _, c := range commands() {
		flags, _ := c.flags()
		flags.VisitAll(func(f *pflag.Flag) {
			if !f.Hidden && !regexp.MustCompile("--"+f.Name+"[ `]").MatchString(page) {
				t.Errorf("docs/commands.md lacks %s --%s", c.name, f.Name)
			}
		})
	}
}

func TestExamplesInTheHelpParse(t *testing.T) {
	word := regexp.MustCompile(`'[^']*'|\S+`)
	for _, c := range commands() {
		for _, e := range c.examples {
			line := regexp.MustCompile(` [|>] `).Split(e.line, 2)[0]
			if _, _, err := c.parse(word.FindAllString(line, -1)[1:]); err != nil {
				t.Errorf("%s: %v", e.line, err)
			}
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

//go:build unix

package files

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestGitAndPatchApplyTheDiff(t *testing.T) {
	here := t.TempDir()
	t.Chdir(here)
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(here))
	if err := errors.Join(os.Mkdir("sub", 0o777), os.Symlink("sub", "linked"), os.Symlink("sub/m.smv", "link.smv")); err != nil {
		t.Fatal(err)
	}
	before, after := []byte("-- T\xfcr\r\nold\r\nlast"), []byte("-- T\xfcr\r\nnew\r\nlast\r\n")
	for _, tool := range [][]string{{"git", "apply"}, {"patch", "--binary", "-p0"}, {"patch", "--binary", "-p1"}} {
		t.Run(strings.Join(tool, " "), func(t *testing.T) {
			if about, err := exec.Command(tool[0], "--version").Output(); err != nil || tool[0] == "patch" && !bytes.Contains(about, []byte("GNU")) {
				t.Skip("needs git, or GNU patch")
			}
			for _, path := range []string{
				"m.smv", "./m.smv", "sub/m.smv", "sub//../sub/m.smv", filepath.Join(here, "sub/m.smv"), "linked/m.smv", "link.smv",
				"sub/my model.smv", "tür.smv", "a\tb\nc.smv", `"a" \b.smv`, "-m.smv",
			} {
				if err := os.WriteFile(path, before, 0o666); err != nil {
					t.Fatal(err)
				}
				apply := exec.Command(tool[0], tool[1:]...)
				apply.Stdin = bytes.NewReader(Change{path, before, after}.Diff())
				out, err := apply.CombinedOutput()
				if got, _ := os.ReadFile(path); err != nil || !bytes.Equal(got, after) {
					t.Errorf("%q is now %q: %v, %s", path, got, err, out)
				}
			}
		})
	}
}

func TestDiffHeaders(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("tür\x01.smv", nil, 0o666), os.WriteFile("up.smv", nil, 0o666), os.Mkdir("sub", 0o777)); err != nil {
		t.Fatal(err)
	}
	check := func(path, want string) {
		t.Helper()
		if got, _, _ := strings.Cut(Change{path, []byte("a\n"), nil}.TextDiff(), "\n"); got != "--- "+want {
			t.Errorf("%q has the header %s, want %s", path, got, want)
		}
	}
	check("tür\x01.smv", `"./t\303\274r\001.smv"`)
	check("<stdin>", "<stdin>")
	t.Chdir("sub")
	check("../up.smv", "../up.smv")
}

func TestTextDiffIsUTF8(t *testing.T) {
	for name, c := range map[string]Change{
		"UTF-8":        {"m", []byte("ü\r\n"), []byte("€\r\n")},
		"Windows-1252": {"m", []byte("\xfc\r\n"), []byte("\x80\r\n")},
		"UTF-16":       {"m", []byte("a\x00\n\x00\xfc\x00\r\x00\n\x00"), []byte("a\x00\n\x00\xac\x20\r\x00\n\x00")},
	} {
		if got := c.TextDiff(); !strings.HasSuffix(got, "\n-ü\r\n+€\r\n") {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

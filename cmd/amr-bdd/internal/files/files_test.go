//go:build unix

package files

import (
	"errors"
	"os"
	"syscall"
	"testing"
)

func TestWriteKeepsModesAndLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o022))
	if err := errors.Join(
		os.MkdirAll("deep/sub", 0o777), os.WriteFile("deep/model", []byte("old"), 0o600), os.Chmod("deep/model", 0o660),
		os.Symlink("../model", "deep/sub/link"), os.Symlink("deep/sub", "short"), os.Symlink("deep/new", "dangling"),
		Writable("short/link"), Write("short/link", []byte("edited")), Write("dangling", []byte("made")),
	); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"deep/model": "-rw-rw---- edited", "deep/new": "-rw-r--r-- made"} {
		info, err := os.Lstat(path)
		if err != nil {
			t.Fatal(err)
		}
		if data, _ := os.ReadFile(path); info.Mode().String()+" "+string(data) != want {
			t.Errorf("%s is %v %s, want %s", path, info.Mode(), data, want)
		}
	}
	if entries, _ := os.ReadDir("deep"); len(entries) != 3 {
		t.Errorf("a temporary file is left among %v", entries)
	}
}

func TestWriteFeedsAPipeAndLeavesItOne(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := syscall.Mkfifo("pipe", 0o666); err != nil {
		t.Fatal(err)
	}
	written := make(chan error)
	go func() { written <- errors.Join(Writable("pipe"), Write("pipe", []byte("text"))) }()
	in, err := Read("pipe")
	if err := errors.Join(err, <-written); err != nil || string(in.Data) != "text" || !isDevice("pipe") {
		t.Errorf("read %q, %v", in.Data, err)
	}
}

func TestWriteSaysWhyItCannot(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Symlink("loop", "loop"); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		".": "is a directory", "no/file": "no such file or directory", "loop": "too many levels of symbolic links",
	} {
		if err := Write(path, nil); err == nil || err.Error() != "cannot write "+path+": "+want {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}

func TestSameSeesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.MkdirAll("real/sub", 0o777), os.Symlink("real/sub", "linked"), os.Symlink("real/sub/new", "dangling")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"real/sub/new", "linked/new", true}, {"dangling", "linked/new", true}, {"linked/../new", "real/new", true},
		{"linked/../new", "new", false}, {"real/new", "new", false}, {"linked/a", "linked/b", false},
	} {
		if Same(c.a, c.b) != c.same {
			t.Errorf("Same(%s, %s) is not %v", c.a, c.b, c.same)
		}
	}
}

func TestWriteKeepsOwnerAndGroup(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can make a file for another user")
	}
	t.Chdir(t.TempDir())
	const owner, group, colleague = 1234, 5678, 4321
	if err := errors.Join(os.Chmod(".", 0o777), os.WriteFile("model", nil, 0), os.Chown("model", owner, group), os.Chmod("model", 0o666)); err != nil {
		t.Fatal(err)
	}
	// Root can give a new file away, and the colleague has to write into the old one.
	for _, c := range []struct {
		user int
		text string
	}{{0, "a long text"}, {colleague, "short"}} {
		if err := syscall.Seteuid(c.user); err != nil {
			t.Skip(err)
		}
		if err := errors.Join(Write("model", []byte(c.text)), syscall.Seteuid(0)); err != nil {
			t.Fatal(err)
		}
		var stat syscall.Stat_t
		data, _ := os.ReadFile("model")
		entries, _ := os.ReadDir(".")
		if err := syscall.Stat("model", &stat); err != nil || stat.Uid != owner || stat.Gid != group || string(data) != c.text || len(entries) != 1 {
			t.Errorf("user %d left %q to %d:%d, among %v (%v)", c.user, data, stat.Uid, stat.Gid, entries, err)
		}
	}
}

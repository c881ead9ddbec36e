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

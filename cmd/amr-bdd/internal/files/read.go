package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// An Input is a file that has been read.
type Input struct {
	Name string
	Data []byte
}

// Read reads a file, or standard input for "-".
func Read(path string) (Input, error) {
	in, name := os.Stdin, "<stdin>"
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return Input{}, fmt.Errorf("cannot read %s: %w%s", path, cause(err), nearby(path))
		}
		defer func() { _ = f.Close() }()
		in, name = f, path
	}
	data, err := readAll(in)
	if err != nil {
		return Input{}, fmt.Errorf("cannot read %s: %w", name, cause(err))
	}
	return Input{name, data}, nil
}

func readAll(f *os.File) ([]byte, error) {
	tooLarge := fmt.Errorf("it is larger than the limit of %d MiB", source.MaxSize>>20)
	if info, err := f.Stat(); err == nil && info.Size() > source.MaxSize {
		return nil, tooLarge
	}
	// Chunks, unlike a buffer that doubles, let an endless stream be refused
	// in no more memory than the limit.
	var chunks [][]byte
	for total, size := 0, 16<<10; total <= source.MaxSize; size = min(2*size, 4<<20) {
		chunk := make([]byte, size)
		n, err := io.ReadFull(f, chunk)
		if chunks, total = append(chunks, chunk[:n]), total+n; errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return bytes.Join(chunks, nil), nil
		} else if err != nil {
			return nil, err
		}
	}
	return nil, tooLarge
}

// nearby suggests a file whose name is close to that of a missing one.
func nearby(path string) string {
	if _, err := os.Lstat(path); err == nil {
		return ""
	}
	dir, base := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if near := source.Suggest(base, names); near != "" {
		return fmt.Sprintf("; did you mean %s?", dir+near)
	}
	return ""
}

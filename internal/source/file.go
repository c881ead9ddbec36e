// Package source is the one place where a user's bytes become text and back:
// it decodes files as people save them, reports errors by line and column, and
// splices edits into the original bytes.
package source

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// MaxSize is the largest file that is read, in bytes.
const MaxSize = 256 << 20

// A File is decoded text together with what is needed to write it again.
type File struct {
	Name string
	Text string // UTF-8, with "\n" line ends and no byte-order mark

	bom, body string // the original bytes
	encoding  encoding
	newline   string
}

// Inline wraps text that did not come from a file, such as a flag's value.
func Inline(name, text string) *File {
	return &File{Name: name, Text: text, body: text, encoding: utf8Text{}, newline: "\n"}
}

// Decode reads UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, Inline(name, "").Errorf(0, "the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	enc, bom := detect(data)
	f := &File{Name: name, bom: string(data[:bom]), body: string(data[bom:]), encoding: enc, newline: "\n"}
	f.Text = f.body
	if enc != (utf8Text{}) || strings.ContainsRune(f.body, '\r') {
		f.transcode()
	}
	// DOS tools end a file with Ctrl-Z.
	f.Text = strings.TrimSuffix(f.Text, "\x1a")
	if at := strings.IndexByte(f.Text, 0); at >= 0 {
		err := f.Errorf(at, "this is not a text file: it has a NUL character")
		err.Source = ""
		return nil, err.WithFix("save it as plain text, in UTF-8")
	}
	return f, nil
}

// UTF8 returns data in UTF-8, with its own line ends and byte-order mark.
func UTF8(data []byte) string {
	enc, _ := detect(data)
	if enc == (utf8Text{}) {
		return string(data)
	}
	var text strings.Builder
	for rest := string(data); rest != ""; {
		r, size := enc.decode(rest)
		text.WriteRune(r)
		rest = rest[size:]
	}
	return text.String()
}

// Guess warns, if the file is not Unicode, that its code page was guessed. It
// names the first character that depends on the guess, or returns nothing.
func (f *File) Guess() []string {
	if f.encoding != (windows1252{}) {
		return nil
	}
	for at, textAt := 0, 0; at < len(f.body); {
		r, size := f.next(at)
		if size == 1 && f.body[at] >= utf8.RuneSelf {
			line, column := f.Position(textAt)
			return []string{fmt.Sprintf("%s:%d:%d: the file is not UTF-8, so it was read as Windows-1252, where byte 0x%02X is %q; if that is wrong, save it as UTF-8",
				f.Name, line, column, f.body[at], r)}
		}
		at, textAt = at+size, textAt+utf8.RuneLen(r)
	}
	return nil
}

// transcode sets Text, and takes the first line end as the file's own.
func (f *File) transcode() {
	var text strings.Builder
	text.Grow(len(f.body))
	firstLine := true
	for at := 0; at < len(f.body); {
		r, size := f.next(at)
		if r == '\n' && firstLine {
			firstLine = false
			if first, n := f.encoding.decode(f.body[at:]); n < size {
				f.newline = "\r\n"
			} else {
				f.newline = string(first)
			}
		}
		text.WriteRune(r)
		at += size
	}
	f.Text = text.String()
}

// next decodes the character at a byte offset; any line end is one '\n'.
func (f *File) next(at int) (r rune, size int) {
	r, size = f.encoding.decode(f.body[at:])
	if r != '\r' {
		return r, size
	}
	if at+size < len(f.body) {
		if lf, n := f.encoding.decode(f.body[at+size:]); lf == '\n' {
			size += n
		}
	}
	return '\n', size
}

// An Edit replaces File.Text[Start:End] by Text.
type Edit struct {
	Start, End int
	Text       string
}

// Splice returns the original bytes with the edits, which are written in the
// file's own encoding and line ends. Edits must not overlap; insertions at one
// offset keep their order and precede a replacement that starts there.
func (f *File) Splice(edits []Edit) []byte {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	out := bytes.NewBufferString(f.bom)
	textAt, bodyAt := 0, 0
	advance := func(to int) (skipped string) {
		from := bodyAt
		for textAt < to && bodyAt < len(f.body) {
			r, size := f.next(bodyAt)
			textAt += utf8.RuneLen(r)
			bodyAt += size
		}
		return f.body[from:bodyAt]
	}
	for _, e := range edits {
		out.WriteString(advance(e.Start))
		advance(e.End)
		for _, r := range strings.ReplaceAll(e.Text, "\n", f.newline) {
			out.Write(f.encoding.encode(out.AvailableBuffer(), r))
		}
	}
	out.WriteString(f.body[bodyAt:])
	return out.Bytes()
}

package source

import (
	"bytes"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// An encoding works a character at a time, so that offsets in the decoded text
// can be traced back to the bytes that they came from.
type encoding interface {
	decode(s string) (r rune, size int)
	encode(dst []byte, r rune) []byte
}

// detect finds the encoding of data and the length of its byte-order mark.
func detect(data []byte) (enc encoding, bom int) {
	// UTF-32 comes first: its little-endian mark begins with that of UTF-16.
	wides := []wide{{4, false}, {4, true}, {2, false}, {2, true}}
	for _, w := range wides {
		if bytes.HasPrefix(data, w.encode(nil, '\ufeff')) {
			return w, w.width
		}
	}
	for _, w := range wides {
		if len(data) >= w.width && len(data)%w.width == 0 {
			// Without a mark, rely on a model's first character being ASCII.
			if r := w.unit(string(data[:w.width])); 0 < r && r < utf8.RuneSelf {
				return w, 0
			}
		}
	}
	bom = len(data) - len(bytes.TrimPrefix(data, []byte("\ufeff")))
	if utf8.Valid(data) {
		return utf8Text{}, bom
	}
	return windows1252{}, bom
}

type utf8Text struct{}

func (utf8Text) decode(s string) (rune, int)      { return utf8.DecodeRuneInString(s) }
func (utf8Text) encode(dst []byte, r rune) []byte { return utf8.AppendRune(dst, r) }

// windows1252 also accepts UTF-8 sequences, since files that several editors
// have saved mix the two, and writes UTF-8 for what the code page lacks.
type windows1252 struct{}

func (windows1252) decode(s string) (rune, int) {
	if r, size := utf8.DecodeRuneInString(s); r != utf8.RuneError || size > 1 {
		return r, size
	}
	return charmap.Windows1252.DecodeByte(s[0]), 1
}

func (windows1252) encode(dst []byte, r rune) []byte {
	if b, ok := charmap.Windows1252.EncodeRune(r); ok {
		return append(dst, b)
	}
	return utf8.AppendRune(dst, r)
}

// wide is UTF-16 or UTF-32.
type wide struct {
	width     int // bytes in a code unit
	bigEndian bool
}

// shift is the position in a code unit of its i-th byte.
func (w wide) shift(i int) int {
	if w.bigEndian {
		i = w.width - 1 - i
	}
	return 8 * i
}

func (w wide) unit(s string) (r rune) {
	for i := range w.width {
		r |= rune(s[i]) << w.shift(i)
	}
	return r
}

func (w wide) decode(s string) (rune, int) {
	if len(s) < w.width {
		return unicode.ReplacementChar, len(s)
	}
	r := w.unit(s)
	if w.width == 2 && len(s) >= 4 {
		if pair := utf16.DecodeRune(r, w.unit(s[2:])); pair != unicode.ReplacementChar {
			return pair, 4
		}
	}
	if !utf8.ValidRune(r) {
		r = unicode.ReplacementChar
	}
	return r, w.width
}

func (w wide) encode(dst []byte, r rune) []byte {
	if high, low := utf16.EncodeRune(r); w.width == 2 && high != unicode.ReplacementChar {
		return w.encode(w.encode(dst, high), low)
	}
	for i := range w.width {
		dst = append(dst, byte(r>>w.shift(i)))
	}
	return dst
}

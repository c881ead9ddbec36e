package source

import (
	"bytes"
	"strings"
	"testing"

	xencoding "golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeAndSpliceKeepTheFilesForm(t *testing.T) {
	encodings := map[string]xencoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	}
	for name, enc := range encodings {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			comment := "-- Tür “€” 🚪\n"
			if name == "Windows-1252" {
				comment = "-- Tür “€”\n"
			}
			save := func(text string) []byte {
				data, err := enc.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", newline)))
				if err != nil {
					t.Fatal(err)
				}
				return data
			}
			text := comment + "old\nlast"
			f, err := Decode("f", save(text))
			if err != nil || f.Text != text {
				t.Fatalf("%s, %q: decoded %v, %v", name, newline, f, err)
			}
			got := f.Splice([]Edit{{len(text), len(text), "\n" + comment}, {len(comment), len(comment) + 3, "new"}})
			if want := save(comment + "new\nlast\n" + comment); !bytes.Equal(got, want) {
				t.Errorf("%s, %q: spliced %q, want %q", name, newline, got, want)
			}
		}
	}
}

func TestSpliceLeavesMixedLineEndsAlone(t *testing.T) {
	f, _ := Decode("f", []byte("a\r\nb\nc\r"))
	if got := string(f.Splice([]Edit{{4, 4, "x\n"}})); got != "a\r\nb\nx\r\nc\r" {
		t.Errorf("got %q", got)
	}
}

func TestDecodeRefusesBinaryFiles(t *testing.T) {
	if _, err := Decode("f", []byte("PK\x03\x04\x00\x00")); err == nil || !strings.Contains(err.Error(), "not a text file") {
		t.Errorf("got %v", err)
	}
}

func TestErrorPointsAtTheColumn(t *testing.T) {
	f := Inline("m.smv", "one\n\tü := x;\n")
	got := f.Errorf(strings.Index(f.Text, "x"), "unknown %s", "x").WithFix("declare it").Error()
	if want := "m.smv:2:7: unknown x\n    \tü := x;\n    \t     ^\n  declare it"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	long := Inline("f", strings.Repeat("a", 5000)+"!"+strings.Repeat("b", 5000)).Errorf(5000, "here").Error()
	if lines := strings.Split(long, "\n"); len(long) > 300 || strings.Index(lines[1], "!") != strings.Index(lines[2], "^") {
		t.Errorf("got\n%s", long)
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"repair", "check", "p", "Heat"}
	for word, want := range map[string]string{"repiar": "repair", "chek": "check", "heat": "Heat", "P": "p", "q": "", "bench": ""} {
		if got := Suggest(word, known); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", word, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00\r\x00", "caf\xe9", "\xfe\xff\xd8\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Decode("f", data)
		if err != nil {
			return
		}
		if got := file.Splice([]Edit{{len(file.Text), len(file.Text), ""}}); !bytes.Equal(got, data) {
			t.Errorf("an empty edit turned %q into %q", data, got)
		}
	})
}

func TestAdviceShowsAccentsThatLookAlike(t *testing.T) {
	if got := Advice("Tu\u0308r", []string{"Tor", "Tür"}, ""); !strings.HasSuffix(got, `write "T\u00fcr", not "Tu\u0308r"`) {
		t.Errorf("got %s", got)
	}
}

func TestAnErrorAtAGuessedCharacterSaysSo(t *testing.T) {
	f, _ := Decode("f", []byte("x \"T\xfcr\""))
	for offset, want := range map[int]bool{0: false, 2: true} {
		if cause := f.Errorf(offset, "unknown").Cause; strings.Contains(cause, "Windows-1252") != want {
			t.Errorf("at %d: %s", offset, cause)
		}
	}
}

// Package view turns the library's results into plain data, which is what
// --json prints and what the text and the HTML page are made from.
package view

import (
	"encoding/json"
	"io"
	"math/big"

	"github.com/amr-bdd/amr-bdd/internal/english"
)

// A Count is a decimal string in JSON, or null if it is unknown.
type Count struct{ N *big.Int }

func few(n int) Count { return Count{big.NewInt(int64(n))} }

// MarshalJSON implements json.Marshaler.
func (c Count) MarshalJSON() ([]byte, error) {
	if c.IsZero() {
		return []byte("null"), nil
	}
	return json.Marshal(c.N.String())
}

// IsZero reports whether the count is unknown.
func (c Count) IsZero() bool { return c.N == nil }

// Above reports whether the count is known and greater than n.
func (c Count) Above(n int64) bool { return c.N != nil && c.N.Cmp(big.NewInt(n)) > 0 }

// String spells the count for people.
func (c Count) String() string { return english.Number(c.N) }

// Of spells the count with a noun.
func (c Count) Of(noun string) string { return english.Count(c.N, noun) }

// Common is what any command's object may have.
type Common struct {
	Model    string   `json:"model,omitempty"`
	Warnings []string `json:"warnings"`
	Error    *Error   `json:"error,omitempty"`
	Stats    *Stats   `json:"stats,omitempty"`
}

// An Object is a command's whole result.
type Object interface{ Shared() *Common }

// Shared implements Object.
func (c *Common) Shared() *Common { return c }

// Written says where a changed model went.
type Written struct {
	Output string `json:"output,omitempty"`
	// Diff is set for --diff, and Patch, the same text, for the page too.
	Diff  string `json:"diff,omitempty"`
	Patch string `json:"-"`
}

// An Error says why a command ended early.
type Error struct {
	// Kind is usage, input, limit, interrupt or internal.
	Kind    string `json:"kind"`
	Message string `json:"message"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Fix     string `json:"fix,omitempty"`
}

// Stats says where the time went.
type Stats struct {
	Seconds   float64 `json:"seconds"`
	Phases    []Phase `json:"phases"`
	PeakNodes int     `json:"peak_nodes"`
}

// A Phase is one part of a run.
type Phase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// WriteJSON writes one object, indented.
func WriteJSON(w io.Writer, object Object) error {
	if c := object.Shared(); c.Warnings == nil {
		c.Warnings = []string{}
	}
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	e.SetIndent("", "  ")
	return e.Encode(object)
}

// A Figure is a named number, spelled for people, with a remark.
type Figure struct{ Name, Value, Note string }

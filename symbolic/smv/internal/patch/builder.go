package patch

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A builder collects one draft: edits in place, and an addition to main.
type builder struct {
	*writer
	splices []source.Edit
	notes   []string
	penalty int // added to its length

	inputs, defines, assignments, constraints []string
	renamed                                   map[string]string // atoms of the added specs

	taken  map[string]bool   // the new names, as main sees them
	shared map[string]string // the name that stands for a list of meanings
}

func (w *writer) newBuilder() *builder {
	return &builder{writer: w, taken: map[string]bool{}, shared: map[string]string{}, renamed: map[string]string{}}
}

// freePrefix returns a start for names that nothing in text has.
func freePrefix(text string) string {
	prefix := "repair_"
	for n := 2; strings.Contains(text, prefix); n++ {
		prefix = "repair" + strconv.Itoa(n) + "_"
	}
	return prefix
}

// newName returns the first name for a role that none of some instances has.
func (b *builder) newName(role string, instances ...*flat.Instance) string {
	name := b.prefix + role
	for n := 2; slices.ContainsFunc(instances, func(in *flat.Instance) bool { return b.taken[in.Qualify(name)] }); n++ {
		name = b.prefix + role + strconv.Itoa(n)
	}
	return name
}

func (b *builder) text() string { return b.Flat.Program.File.Text }

func (b *builder) insert(at int, text string) { b.replace(at, at, text) }

func (b *builder) replace(start, end int, text string) {
	b.splices = append(b.splices, source.Edit{Start: start, End: end, Text: text})
}

// enclose puts text before an expression, and brackets around it if asked.
func (b *builder) enclose(e *syntax.Expr, before string, bracket bool) {
	b.insert(e.Start, before)
	if bracket {
		b.insert(e.Start, "(")
		b.insert(e.End, ")")
	}
}

// margin returns the indentation of an offset's line, and whether nothing else
// precedes the offset there.
func (b *builder) margin(at int) (margin string, first bool) {
	line := b.text()[strings.LastIndexByte(b.text()[:at], '\n')+1 : at]
	margin = line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return margin, margin == line
}

// spell returns the text of a condition, and defines what it needs.
func (b *builder) spell(c condition) *cover.Expr {
	for _, d := range c.definitions {
		b.defineAs(d.Name, d.Body.String())
	}
	return c.Expr
}

func (b *builder) defineAs(name, body string) {
	b.defines = append(b.defines, wrap(name+" := "+body+";", indent))
}

// define gives a condition a name in main.
func (b *builder) define(role string, c condition) string {
	name := b.newName(role, b.main())
	b.taken[name] = true
	b.defineAs(name, b.spell(c).String())
	return name
}

// share returns what to write in the text of some clauses so that each instance
// reads its own meaning, which is an expression of main, or "" for FALSE.
func (b *builder) share(role string, clauses []*clause, meaning func(*clause) string) string {
	var instances []*flat.Instance
	var meanings []string
	for _, l := range clauses {
		// The elements of an array that is assigned whole follow one another.
		if in := b.instance(l); len(instances) == 0 || instances[len(instances)-1] != in {
			instances, meanings = append(instances, in), append(meanings, cmp.Or(meaning(l), "FALSE"))
		}
	}
	if len(instances) == 1 && instances[0] == b.main() {
		return meanings[0]
	}
	return b.defineIn(role, instances, meanings)
}

// defineIn gives each of some instances a DEFINE of the same new name. A module
// cannot see main's names, but main can define names inside its instances.
func (b *builder) defineIn(role string, instances []*flat.Instance, meanings []string) string {
	var key strings.Builder
	for i, in := range instances {
		fmt.Fprintln(&key, in.Name, meanings[i])
	}
	if name, ok := b.shared[key.String()]; ok {
		return name
	}
	name := b.localName(role, instances, meanings)
	var definitions []string
	for i, in := range instances {
		definitions = append(definitions, wrap(in.Qualify(name)+" := "+meanings[i]+";", indent))
	}
	if len(definitions) > fewInstances {
		definitions = fill(definitions, indent)
	}
	b.defines = append(b.defines, definitions...)
	b.shared[key.String()] = name
	return name
}

// localName returns a name that none of some instances has yet. Where it stands
// for just one of main's names, it is that one if it can be.
func (b *builder) localName(role string, instances []*flat.Instance, meanings []string) string {
	meant := slices.Compact(slices.DeleteFunc(slices.Clone(meanings), func(m string) bool { return m == "FALSE" }))
	name := meant[0]
	taken := func(in *flat.Instance) bool { return b.taken[in.Qualify(name)] }
	if len(meant) > 1 || !b.taken[name] || slices.ContainsFunc(instances, taken) {
		name = b.newName(role, instances...)
	}
	for _, in := range instances {
		b.taken[in.Qualify(name)] = true
	}
	return name
}

// fewInstances is how many instances get a line each for their DEFINEs.
const fewInstances = 6

// restrict forbids the steps of a condition, with one TRANS for each of its cases.
func (b *builder) restrict(cut condition) {
	for _, forbidden := range b.spell(cut).Cases() {
		text := forbidden.Denial()
		if when, step := forbidden.Split(); when != cover.True && step != cover.True {
			text = when.String() + " -> " + step.Denial()
		}
		b.constraints = append(b.constraints, text)
	}
}

// length measures what a reader has to take in.
func (b *builder) length() int {
	n := len(b.addition()) + b.penalty
	for _, e := range b.splices {
		n += len(e.Text)
	}
	return n
}

// addition returns the sections that go at the end of main.
func (b *builder) addition() string {
	var text strings.Builder
	list := func(keyword string, lines []string) {
		if len(lines) > 0 {
			text.WriteString(keyword + "\n" + indent + strings.Join(lines, "\n"+indent) + "\n")
		}
	}
	list("IVAR", b.inputs)
	list("DEFINE", b.defines)
	list("ASSIGN", b.assignments)
	for _, c := range b.constraints {
		text.WriteString(wrap("TRANS "+c, "") + "\n")
	}
	return text.String()
}

// finish returns the patched file.
func (b *builder) finish() []byte {
	text := b.addition()
	if text != "" {
		text = b.heading() + text
	}
	return b.extend(b.splices, text+b.addedSpecs())
}

func (b *builder) heading() string {
	const longest = 160
	heading := "Added by amr-bdd"
	if len(b.Repaired) > 0 {
		heading += " to make this hold: " + b.Repaired[0]
	}
	if len(b.Repaired) > 1 {
		heading = fmt.Sprintf("Added by amr-bdd to make %d specs hold, among them: %s", len(b.Repaired), b.Repaired[0])
	}
	return "-- " + english.Abridge(heading, longest) + "\n"
}

// extend returns the file with some edits, and with sections at the end of main.
func (m *Model) extend(edits []source.Edit, sections string) []byte {
	file, main := m.Flat.Program.File, m.main().Module
	if sections == "" {
		return file.Splice(edits)
	}
	edits = slices.Clone(edits)
	// NuSMV reads a PSL formula up to its semicolon, even past a keyword.
	if n := len(main.Decls); n > 0 && file.Text[main.End-1] != ';' {
		if spec, ok := main.Decls[n-1].(*syntax.Spec); ok && spec.Kind == syntax.PSLSpec {
			edits = append(edits, source.Edit{Start: main.End, End: main.End, Text: ";"})
		}
	}
	at, sections := m.endOfMain(), "\n"+sections
	if file.Text[at-1] != '\n' {
		sections = "\n" + sections
	}
	return file.Splice(append(edits, source.Edit{Start: at, End: at, Text: sections}))
}

// endOfMain returns the offset after main and any comment that belongs to it.
func (m *Model) endOfMain() int {
	modules, text, end := m.Flat.Program.Modules, m.Flat.Program.File.Text, m.main().Module.End
	if modules[len(modules)-1] == m.main().Module {
		return len(text)
	}
	line, _, _ := strings.Cut(text[end:], "\n")
	if rest := strings.TrimSpace(line); rest == "" || strings.HasPrefix(rest, "--") {
		return end + len(line) + 1
	}
	return end
}

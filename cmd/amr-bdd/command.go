package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

// A command is one entry of the table of commands.
type command struct {
	name string
	// operands names the arguments. One in brackets may be left out, and one that
	// ends in "...]" may repeat.
	operands []string
	summary  string // one line, for the list of commands
	about    string // for the command's own help
	examples []example
	// define declares the flags, and returns what to do once they are parsed.
	define func(flags *pflag.FlagSet) action
}

// An action runs a command. The status counts only if there is no error.
type action func(ctx context.Context, operands []string) (status int, err error)

// An example is a command line without "amr-bdd", and what it is for.
type example struct{ line, purpose string }

// A usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func dispatch(ctx context.Context, args []string) (status int, err error) {
	defer limit.Recover(&err)
	if len(args) == 0 {
		return 0, usagef("no command was given\n\n%s", strings.TrimSuffix(overview(), "\n"))
	}
	c, err := findCommand(args[0])
	if err != nil {
		return 0, err
	}
	flags, act := c.flags()
	switch err := flags.Parse(args[1:]); {
	case errors.Is(err, pflag.ErrHelp):
		return say(c.help())
	case err != nil:
		return 0, c.flagError(flags, args[1:], err)
	}
	if err := c.checkOperands(flags.Args()); err != nil {
		return 0, err
	}
	return act(ctx, flags.Args())
}

func findCommand(name string) (command, error) {
	switch name {
	case "-h", "-help", "--help":
		name = "help"
	case "-version", "--version":
		name = "version"
	}
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
	}
	if strings.HasPrefix(name, "-") {
		return command{}, usagef("the command comes before the flags, as in: amr-bdd check MODEL %s", name)
	}
	if strings.ContainsAny(name, `./\`) {
		return command{}, usagef("unknown command %q; did you mean: amr-bdd check %s", name, name)
	}
	return command{}, usagef("unknown command %q; %s", name, alternatives(name, names))
}

// alternatives suggests the known word that is nearest, or else lists them all.
func alternatives(word string, known []string) string {
	if near := source.Suggest(word, known); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "use " + english.List(known, "or")
}

func (c command) flags() (*pflag.FlagSet, action) {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	return flags, c.define(flags)
}

func (c command) flagError(flags *pflag.FlagSet, args []string, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		cause := invalid.Unwrap().Error()
		switch invalid.GetFlag().Value.Type() {
		case "duration":
			cause = "give a time such as 30s or 2m"
		case "int", "uint64":
			cause = "give a whole number"
		case "bool":
			cause = "it takes no value"
		}
		return usagef("--%s %q: %s", invalid.GetFlag().Name, invalid.GetValue(), cause)
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError{err}
	}
	name, spelled := unknown.GetSpecifiedName(), "--"+unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" && slices.Contains(args, "-"+letters) {
		name, spelled = letters, "-"+letters
	}
	return usagef("%s has no flag %s; %s", c.name, spelled, c.flagHint(flags, name))
}

func (c command) flagHint(flags *pflag.FlagSet, name string) string {
	for _, other := range commands() {
		if theirs, _ := other.flags(); flags.Lookup(name) == nil && (theirs.Lookup(name) != nil || len(name) == 1 && theirs.ShorthandLookup(name) != nil) {
			return "it belongs to " + other.name
		}
	}
	var names []string
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	near := source.Suggest(name, names)
	if i := slices.IndexFunc(names, func(n string) bool { return strings.Contains(n, name) }); flags.Lookup(name) != nil {
		near = name
	} else if near == "" && i >= 0 && len(name) > 2 {
		near = names[i]
	}
	if near == "" {
		return "see: amr-bdd help " + c.name
	}
	return "did you mean --" + near + "?"
}

func (c command) checkOperands(given []string) error {
	if n := len(given); n < len(c.operands) && !strings.HasPrefix(c.operands[n], "[") {
		return usagef("%s is missing\n  usage: %s", c.operands[n], c.usage())
	}
	if n := len(c.operands); len(given) > n && (n == 0 || !strings.HasSuffix(c.operands[n-1], "...]")) {
		return usagef("unexpected argument %q; a formula or a name with spaces needs quotes\n  usage: %s", given[n], c.usage())
	}
	return nil
}

// asksForJSON looks for --json in a command line that may not even parse.
func asksForJSON(args []string) bool {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	return slices.Contains(args, "--json") || slices.Contains(args, "--json=true")
}

// A choice is a flag whose value is one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

// oneOf returns the flag value that sets a variable to one of some words.
func oneOf[T ~string](value *T, words ...T) pflag.Value {
	c := choice[T]{value: value}
	for _, word := range words {
		c.words = append(c.words, string(word))
	}
	return c
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return strings.Join(c.words, "|") }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return errors.New(alternatives(word, c.words))
	}
	*c.value = T(word)
	return nil
}

package main

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

// flags returns a new set of the command's flags, and the action that reads them.
func (c command) flags() (*pflag.FlagSet, action) {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	return flags, c.define(flags)
}

// flagError puts an error of pflag in words that say what to do.
func (c command) flagError(flags *pflag.FlagSet, err error) error {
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
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		spelled = "-" + name
	}
	return usagef("%s has no flag %s; %s", c.name, spelled, c.flagHint(flags, name))
}

// flagHint says what was probably meant by a flag that the command does not take
// as it was spelled.
func (c command) flagHint(flags *pflag.FlagSet, name string) string {
	if flags.Lookup(name) != nil { // it was given with one dash
		return "did you mean --" + name + "?"
	}
	if len(name) == 1 && flags.ShorthandLookup(name) != nil {
		return "did you mean -" + name + "?"
	}
	if others := commandsWith(name); len(others) > 0 {
		return "it belongs to " + english.List(others, "and")
	}
	names := flagNames(flags)
	near := source.Suggest(name, names)
	if i := slices.IndexFunc(names, func(n string) bool { return strings.Contains(n, name) }); near == "" && i >= 0 && len(name) > 2 {
		near = names[i]
	}
	if near == "" {
		return "see: amr-bdd help " + c.name
	}
	return "did you mean --" + near + "?"
}

// commandsWith lists the commands that have a flag, by its name or its letter.
func commandsWith(name string) (owners []string) {
	for _, c := range commands() {
		if flags, _ := c.flags(); flags.Lookup(name) != nil || len(name) == 1 && flags.ShorthandLookup(name) != nil {
			owners = append(owners, c.name)
		}
	}
	return owners
}

func flagNames(flags *pflag.FlagSet) (names []string) {
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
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

// defineTargets declares the flags that pick specs. Formulas have commas, so
// each flag takes one value and may be repeated.
func defineTargets(flags *pflag.FlagSet, specs, ltl, only *[]string) {
	flags.StringArrayVar(specs, "spec", nil, "take this CTL `FORMULA` instead of the file's specs (repeatable)")
	flags.StringArrayVar(ltl, "ltl", nil, "likewise, this LTL `FORMULA` (repeatable)")
	flags.StringArrayVar(only, "only", nil, "take the file's spec `N|NAME`, as check lists it (repeatable)")
}

package main

import (
	"context"
	"errors"
	"fmt"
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
	act, operands, err := c.parse(args[1:])
	switch {
	case errors.Is(err, pflag.ErrHelp):
		return say(c.help())
	case err != nil:
		return 0, err
	}
	return act(ctx, operands)
}

// parse reads the arguments after the command's name.
func (c command) parse(args []string) (act action, operands []string, err error) {
	flags, act := c.flags()
	if err := c.refuseSlips(flags, args); err != nil {
		return nil, nil, err
	}
	if err := flags.Parse(args); errors.Is(err, pflag.ErrHelp) {
		return nil, nil, err
	} else if err != nil {
		return nil, nil, c.flagError(flags, err)
	}
	return act, flags.Args(), c.checkOperands(flags.Args())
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
	return source.Advice(word, known, "use "+english.List(known, "or"))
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

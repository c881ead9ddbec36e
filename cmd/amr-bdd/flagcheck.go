package main

import (
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// refuseSlips finds what pflag would accept in a sense that nobody means: it
// reads -only=1 as -o nly=1, and takes --diff in "-o --diff" for a file's name.
func (c command) refuseSlips(flags *pflag.FlagSet, args []string) error {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		arg := args[i]
		if name, ok := misspeltLongFlag(flags, arg); ok {
			spelled, _, _ := strings.Cut(arg, "=")
			return usagef("%s has no flag %s; %s", c.name, spelled, c.flagHint(flags, name))
		}
		if short, bare := strings.CutSuffix(arg, "="); bare && !strings.HasPrefix(arg, "--") && awaitingValue(flags, short) != nil {
			return usagef("%s needs a value after the =", short) // or "=" would be the value
		}
		f := awaitingValue(flags, arg)
		if f == nil {
			continue
		}
		value, _ := pflag.UnquoteUsage(f)
		if i++; i == len(args) {
			return usagef("%s needs a value, as in: %[1]s %s", arg, value)
		} else if looksLikeFlag(flags, args[i]) {
			return usagef("%s needs a value, but the flag %s follows it; write %[1]s %[3]s %[2]s, or --%[4]s=%[2]s if that is the value",
				arg, args[i], value, f.Name)
		}
	}
	return nil
}

// misspeltLongFlag returns the name in an argument that is meant as a long flag,
// but has one dash or a word processor's. A short flag with its value attached,
// as in -ofixed.smv, is none.
func misspeltLongFlag(flags *pflag.FlagSet, arg string) (name string, ok bool) {
	plain := strings.Map(source.Plain, arg)
	name, _, assigned := strings.Cut(strings.TrimLeft(plain, "-"), "=")
	switch {
	case !strings.HasPrefix(plain, "-") || strings.HasPrefix(arg, "--") || !isFlagWord(name) || name == "help":
		return "", false
	case arg[0] != '-':
		return name, isKnownFlag(name)
	case len(name) == 1:
		return "", false
	}
	short := flags.ShorthandLookup(name[:1])
	if short != nil && short.NoOptDefVal == "" {
		return name, assigned || isKnownFlag(name) || slices.ContainsFunc(flagNames(flags), func(n string) bool {
			return len(name) > 2 && strings.HasPrefix(n, name) || source.Suggest(name, []string{n}) != ""
		})
	}
	return name, short == nil || isKnownFlag(name)
}

// awaitingValue returns the flag, if any, whose value is the argument after arg.
func awaitingValue(flags *pflag.FlagSet, arg string) *pflag.Flag {
	if name, long := strings.CutPrefix(arg, "--"); long {
		if f := flags.Lookup(name); f != nil && f.NoOptDefVal == "" {
			return f
		}
		return nil
	}
	for i := 1; i < len(arg) && arg[0] == '-'; i++ {
		switch f := flags.ShorthandLookup(arg[i : i+1]); {
		case f != nil && f.NoOptDefVal != "":
		case i == len(arg)-1:
			return f
		default:
			return nil
		}
	}
	return nil
}

// looksLikeFlag tells a flag from a value that starts with a minus, as -1 and a
// formula may.
func looksLikeFlag(flags *pflag.FlagSet, arg string) bool {
	plain := strings.Map(source.Plain, arg)
	name, _, _ := strings.Cut(strings.TrimLeft(plain, "-"), "=")
	switch {
	case strings.HasPrefix(arg, "--"):
		return arg == "--" || isFlagWord(name)
	case !strings.HasPrefix(plain, "-"):
		return false
	case len(name) == 1:
		return len(plain) == 2 && (name == "h" || flags.ShorthandLookup(name) != nil)
	default:
		return isKnownFlag(name) && !strings.Contains(plain, "=")
	}
}

func isFlagWord(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool { return r != '-' && (r > unicode.MaxASCII || !unicode.IsLetter(r)) })
}

// isKnownFlag reports whether any command has a flag of this name.
func isKnownFlag(name string) bool { return len(commandsWith(name)) > 0 }

package main

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// TestNoFlagIsTakenForAValue tries every flag of every command.
func TestNoFlagIsTakenForAValue(t *testing.T) {
	for _, c := range commands() {
		flags, _ := c.flags()
		refused := func(want string, args ...string) {
			t.Helper()
			if err := c.refuseSlips(flags, args); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s %q: got %v, want %s", c.name, args, err, want)
			}
		}
		flags.VisitAll(func(f *pflag.Flag) {
			for _, slip := range []string{"-" + f.Name, "-" + f.Name + "=1", "—" + f.Name} {
				refused("did you mean --"+f.Name+"?", "MODEL", slip)
			}
			if f.NoOptDefVal != "" {
				return
			}
			refused("--"+f.Name+" needs a value", "--"+f.Name)
			refused("the flag --help follows it", "--"+f.Name, "--help")
			if f.Shorthand != "" {
				refused("the flag -json follows it", "-"+f.Shorthand, "-json")
			}
		})
	}
}

func TestSlipsAreToldFromValues(t *testing.T) {
	c := repairCommand()
	flags, _ := c.flags()
	for line, want := range map[string]string{
		"-onyl=1": "did you mean --only?", "-out=a.smv": "did you mean --output?", "-out": "did you mean --output?",
		"-o|--dif": "the flag --dif follows it", "-o|--": "the flag -- follows it", "--report|-o|a": "the flag -o follows it",
		"-o=":         "-o needs a value",
		"-ofixed.smv": "", "-oout": "", "-o=a.smv": "", "-o|-": "", "-o|-a.smv": "", "-o|./--diff": "", "--output=--diff": "",
		"--spec|-x < 1": "", "--protect|-order=1": "", "--pick|-1": "", "--|-only=1": "", "-h": "", "-help": "", "-": "",
	} {
		if err := c.refuseSlips(flags, strings.Split(line, "|")); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}

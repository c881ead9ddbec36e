package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
)

// say writes text to standard output, as the whole of a command's work.
func say(text string) (int, error) { return exitOK, files.Write("-", []byte(text)) }

func helpCommand() command {
	return command{
		name: "help", operands: []string{"[COMMAND]"},
		summary:  "show a command's flags and examples",
		about:    "Help lists the commands, or describes one.",
		examples: []example{{"help repair", "all that repair can do"}},
		define: func(*pflag.FlagSet) action {
			return func(_ context.Context, operands []string) (int, error) {
				if len(operands) == 0 {
					return say(overview())
				}
				c, err := findCommand(operands[0])
				if err != nil {
					return 0, err
				}
				return say(c.help())
			}
		},
	}
}

func overview() string {
	var b strings.Builder
	b.WriteString("amr-bdd checks a model (NuSMV's language, or JSON) against CTL specs, and repairs it.\n\n")
	b.WriteString("Usage:\n  amr-bdd COMMAND [arguments] [flags]\n\nCommands:\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-9s %s\n", c.name, c.summary)
	}
	b.WriteString(listExamples([]example{
		{"check lock.smv", "which specs fail, and why"},
		{"repair lock.smv --diff", "the patch that makes them hold"},
		{"repair lock.smv -o fixed.smv", "the repaired model"},
	}))
	b.WriteString("\nExit status: 0 holds or repaired; 1 fails or no repair; 2 bad input or usage; 3 a limit was hit.\n")
	return b.String()
}

func (c command) usage() string {
	words := append([]string{"amr-bdd", c.name}, c.operands...)
	if flags, _ := c.flags(); flags.HasFlags() {
		words = append(words, "[flags]")
	}
	return strings.Join(words, " ")
}

func (c command) help() string {
	const columns = 100
	text := fmt.Sprintf("Usage:\n  %s\n\n%s\n", c.usage(), c.about)
	if flags, _ := c.flags(); flags.HasFlags() {
		text += "\nFlags:\n" + flags.FlagUsagesWrapped(columns)
	}
	return text + listExamples(c.examples)
}

func listExamples(examples []example) string {
	if len(examples) == 0 {
		return ""
	}
	var b strings.Builder
	b.WriteString("\nExamples:\n")
	for _, e := range examples {
		fmt.Fprintf(&b, "  # %s\n  amr-bdd %s\n", e.purpose, e.line)
	}
	return b.String()
}

func versionCommand() command {
	return command{
		name:    "version",
		summary: "print the version and the BDD kernel",
		about:   "Version prints the version, and which of rudd's kernels was compiled in.",
		define: func(*pflag.FlagSet) action {
			return func(context.Context, []string) (int, error) { return say(version()) }
		},
	}
}

func version() string {
	number := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		number = info.Main.Version
	}
	return fmt.Sprintf("amr-bdd %s, kernel %s, %s %s/%s\n", number, bdd.Kernel(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
